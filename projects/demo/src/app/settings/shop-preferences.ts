import { booleanKey, enumKey, integerKey } from 'ngx-liveconfig';
import { preference } from 'ngx-liveconfig/preferences';
import { keys } from '../config/keys';

export const shopPreferences = {
  pageSize: preference(integerKey('page_size', 3, { min: 1, max: 24 }), {
    scope: 'remote',
    defaultFrom: keys.pageSize,
  }),
  order: preference(enumKey('order', ['featured', 'price', 'name'], 'featured'), {
    scope: 'remote',
  }),
  appearance: preference(enumKey('appearance', ['system', 'light', 'dark'], 'system')),
  hidePrices: preference(booleanKey('hide_prices', false), { scope: 'volatile' }),
};
