import { inject, Injectable } from '@angular/core';
import { UpdateGate } from 'ngx-liveconfig/updates';
import { nextShopVersion } from '../config/shop-version';
import { ServedConfig } from './served-config';

const MINUTE = 60_000;
const NOTES = `<ul>
<li>Gift notes, wrapped with your order</li>
<li>A faster checkout, in one tap</li>
<li>Sharper photos of every glaze</li>
<li>Your bag is kept when you go offline</li>
<li>Care instructions for each piece</li>
<li>Fixes for small screens</li>
</ul>`;

function inMinutes(minutes: number): string {
  return new Date(Date.now() + minutes * MINUTE).toISOString();
}

const POLICIES = {
  Optional: () => ({
    latest_version: nextShopVersion(),
    patch_notes: NOTES,
    patch_notes_format: 'html',
  }),
  Forced: () => ({ min_version: nextShopVersion() }),
  Maintenance: () => ({
    maintenance_title: 'The kiln is cooling',
    maintenance_message: 'We are restocking the shelves. Your bag will be here when we reopen.',
    maintenance_expected_end: inMinutes(45),
  }),
  Scheduled: () => ({
    maintenance_message: 'We are counting the pots.',
    maintenance_notice: 'The shop closes for a minute.',
    maintenance_start: inMinutes(1),
    maintenance_end: inMinutes(2),
  }),
  Clear: () => undefined,
};

export type PolicyName = keyof typeof POLICIES;

/** Serves one of a few update policies, as an operator would, and has the shop fetch it. */
@Injectable({ providedIn: 'root' })
export class ServedPolicy {
  readonly #served = inject(ServedConfig);
  readonly #gate = inject(UpdateGate);

  readonly names = Object.keys(POLICIES) as PolicyName[];

  async publish(name: PolicyName): Promise<void> {
    this.#served.set('update_policy', POLICIES[name]());
    await this.#served.settled();
    await this.#gate.checkNow();
    // So that a button works again after Later or Skip.
    this.#gate.clearDismissal();
    this.#gate.clearSkippedVersion();
  }
}
