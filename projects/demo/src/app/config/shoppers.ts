import { ConfigContext } from 'ngx-liveconfig/core';
import { browserContext } from 'ngx-liveconfig/targeting';

const STORED_SHOPPER = 'kiln-shopper';

/** A made-up account. A real app gets these facts from its sign-in. */
export interface Shopper {
  readonly id: string;
  readonly label: string;
  readonly country?: string;
  readonly plan?: 'member' | 'trade';
}

export const SHOPPERS: readonly Shopper[] = [
  // A real guest needs no id. This one has one, so that every visitor sees the same demo.
  { id: 'guest', label: 'Guest' },
  { id: 'member-de', label: 'Member in Germany', country: 'DE', plan: 'member' },
  { id: 'member-ca', label: 'Member in Canada', country: 'CA', plan: 'member' },
  { id: 'trade', label: 'Trade buyer', country: 'GB', plan: 'trade' },
];

export function signedInShopper(): Shopper {
  return SHOPPERS.find(({ id }) => id === localStorage.getItem(STORED_SHOPPER)) ?? SHOPPERS[0];
}

export function rememberShopper({ id }: Shopper): void {
  localStorage.setItem(STORED_SHOPPER, id);
}

/** What the template's conditions see: the account, and what the browser knows. */
export function contextOf({ id, country, plan }: Shopper): ConfigContext {
  return browserContext({ id, country, signals: plan ? { plan } : {} });
}
