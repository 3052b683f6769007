// Signatures and tokens, usual names of cache busters with a digit in their value, and timestamps and
// random numbers under any name. `t` and `r` may be a tenant and a region, so theirs is a number.
const VOLATILE =
  /^[^=]*(cache|bust|signature|token|hmac|access(key)?id)|^x-(amz|goog)-|^(_+|v|ts|cb|rev|ver(sion)?|build|hash|nonce|time(stamp)?|rand(om)?)=.*\d|^[tr]=[\da-f.:%tz-]*\d[\da-fz]*$|(^|=)(\d{13}|0\.\d+)$/i;
// What comes with a signature. Without one, `st` or `policy` may well choose the config.
const SIGNING = /^(sig|exp(ires)?|policy|key-pair-id|s(k?[estv]|k[ot]id|pr?|r))=/i;

/** What a source is known by: its URL, resolved, without signatures and cache busters. */
export function addressOf(url: string, baseHref: string): string {
  const base = new URL(baseHref, globalThis.location?.href ?? 'http://localhost');
  const { host, pathname, search } = new URL(url, base);
  const isSigned = /[?&](sig|[^=&]*(signature|token|hmac)[^=&]*)=/i.test(search);
  const isLasting = (part: string): boolean =>
    !VOLATILE.test(part) && !(isSigned && SIGNING.test(part));
  return `//${host}${pathname}?${search.slice(1).split('&').filter(isLasting).sort()}`;
}
