import { ConfigSource, FetchFunction } from 'ngx-liveconfig/core';

/** The worker also knows a header of this name, but another origin would want a preflight for it. */
function mark(url: string): string {
  const [address] = url.split('#');
  // A query would become part of what a `data:` or `blob:` URL holds or names.
  if (/^(?!https?:)[a-z][a-z\d+.-]*:|[?&]ngsw-bypass([=&]|$)/i.test(address)) return url;
  return `${address}${address.includes('?') ? '&' : '?'}ngsw-bypass=true`;
}

/**
 * Makes a `fetch` whose requests Angular's service worker leaves alone. `withServiceWorker()` does
 * this to the client's `fetch`, so only a source with a `fetch` of its own needs it.
 */
export function bypassServiceWorker(send?: FetchFunction): FetchFunction {
  return (url, init) => (send ?? fetch)(mark(url), init);
}

/** Wraps the source rather than the option `fetch`, which a later feature could replace. */
export function bypassingSource(source: ConfigSource): ConfigSource {
  return {
    ...source,
    // A spread leaves out the getters of a class.
    perContext: source.perContext,
    minimumFetchInterval: source.minimumFetchInterval,
    fetch: (request) => source.fetch({ ...request, fetch: bypassServiceWorker(request.fetch) }),
  };
}
