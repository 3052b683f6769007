import { booleanKey, enumKey, integerKey, jsonKey, stringKey } from 'ngx-liveconfig';
import * as z from 'zod/mini';

export const THEMES = ['clay', 'moss', 'ocean', 'plum', 'slate'] as const;

export const keys = {
  theme: enumKey('theme', THEMES, 'slate', { group: 'Look' }),
  banner: jsonKey(
    'banner',
    z.object({ title: z.string(), text: z.string() }),
    {
      title: 'Welcome',
      text: 'Stoneware for every day.',
    },
    { group: 'Look' },
  ),
  pageSize: integerKey('page_size', 3, { min: 1, max: 24, group: 'Catalogue' }),
  newCheckout: booleanKey('new_checkout', false, { group: 'Checkout' }),
  addLabel: stringKey('add_label', 'Add', { group: 'Catalogue' }),
  outlet: booleanKey('outlet_enabled', false, { group: 'Catalogue' }),
  // A kill switch: it takes effect when it is fetched, without waiting for activation.
  payments: booleanKey('payments_enabled', true, { activation: 'immediate', group: 'Checkout' }),
};
