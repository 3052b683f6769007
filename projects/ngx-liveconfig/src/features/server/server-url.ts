import { PlatformLocation } from '@angular/common';
import { ConfigError } from 'ngx-liveconfig/core';

/**
 * The origin that relative URLs lead to. Like `HttpClient`, this takes the page's location, whose
 * host Angular has checked against `allowedHosts`, and reads no header itself.
 */
export function originOf({ protocol, hostname, port }: PlatformLocation, given?: string): string {
  if (given === undefined) return `${protocol}//${hostname}${port && `:${port}`}`;
  if (/^https?:/i.test(given) && URL.canParse(given)) return new URL(given).origin;
  throw new ConfigError(
    'invalid-option',
    `The option "origin" of withTransferState() is "${given}". Give one such as "http://127.0.0.1:4000".`,
  );
}

/** Makes a URL absolute, as the browser would on this page. */
export function resolveUrl(url: string, origin: string, page: PlatformLocation): string {
  if (URL.canParse(url)) return url;
  const refuse = (problem: string): never => {
    throw new ConfigError('invalid-option', `The config's URL is relative, ${problem}`);
  };
  if (!/^https?:/.test(origin)) {
    refuse('and the page has no address. Give withTransferState() an origin.');
  }
  // Joined as text, because a request for the path "//host" must not name a host.
  const base = new URL(page.getBaseHrefFromDOM() || '', origin + page.pathname);
  const resolved = new URL(url, base);
  if (resolved.origin !== base.origin) refuse('yet names a host. Write it with its scheme.');
  // A catch-all route answers for a missing file, and each render would start one more, for ever.
  if (resolved.origin === origin && resolved.pathname === page.pathname) {
    refuse('and leads to a page of the app. Serve the file ahead of the Angular handler.');
  }
  return resolved.href;
}
