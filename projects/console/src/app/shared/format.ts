const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** A share from 0 to 1. Few users are never shown as none, nor most as all. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return 'under 1%';
  return share < 1 && share >= 0.995 ? 'over 99%' : `${Math.round(share * 100)}%`;
}

/** In the reader's own time zone. */
export function time(iso: string): string {
  return isNaN(Date.parse(iso)) ? iso : TIME.format(new Date(iso));
}

/** A time as `<input type="datetime-local">` takes it. */
export function toLocalInput(value: unknown): string {
  // The library reads a time without a zone as UTC.
  const isBare = typeof value === 'string' && /T[\d:.]+$/.test(value);
  const date = new Date(isBare ? `${value}Z` : (value as string | number));
  if (value == null || isNaN(+date)) return '';
  return new Date(+date - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

export function fromLocalInput(text: string): string | null {
  return isNaN(Date.parse(text)) ? null : new Date(text).toISOString();
}
