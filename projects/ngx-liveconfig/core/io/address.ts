// Parameters of signed URLs, usual names of cache busters with a digit in their value, and
// timestamps and random numbers under any name.
const VOLATILE =
  /^[^=]*(cache|bust|signature|token|hmac|access(key)?id)|^x-(amz|goog)-|^(sig|exp(ires)?|policy|key-pair-id|s(k?[estv]|k[ot]id|pr?|r))=|^(_+|[tvr]|ts|cb|rev|ver(sion)?|build|hash|nonce|time(stamp)?|rand(om)?)=.*\d|(^|=)(\d{13}|0\.\d+)$/i;

/** What a source is known by: its URL, resolved, without signatures and cache busters. */
export function addressOf(url: string, baseHref: string): string {
  const base = new URL(baseHref, globalThis.location?.href ?? 'http://localhost');
  const { host, pathname, search } = new URL(url, base);
  const query = search.slice(1).split('&');
  return `//${host}${pathname}?${query.filter((part) => !VOLATILE.test(part)).sort()}`;
}
