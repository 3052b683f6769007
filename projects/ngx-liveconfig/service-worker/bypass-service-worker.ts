import { ConfigSource, FetchFunction } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';

const MARK = 'ngsw-bypass';

/** Addresses that fail with one more query parameter. */
const STRICT_ADDRESSES = [
  // Google's APIs answer 400 to a parameter that they do not know. Its file hosts do not mind.
  /^https:\/\/(?![^/]*storage\.)[^/]+\.googleapis\.com\//i,
  // Firestore behind a proxy.
  /\/v1\w*\/projects\/[^/]+\/databases\/[^/]+\/documents\//,
  // The signatures of S3, Cloud Storage and CloudFront cover the whole query.
  /[?&](X-Amz-Signature|X-Goog-Signature|Key-Pair-Id)=/i,
];

/** @param accepted The addresses, less their queries, that have taken the header. */
function bypass(send: FetchFunction, accepted: Set<string>): FetchFunction {
  /** A host that refuses the header too is better read through the worker than not at all. */
  async function sendWithHeader(url: string, init: RequestInit): Promise<Response> {
    const [place] = url.split('?');
    const headers = { ...Object.fromEntries(new Headers(init.headers)), [MARK]: 'true' };
    const marked = send(url, { ...init, headers });
    // A refused preflight looks like any other failure of the network.
    const status = await marked.then(
      (response) => response.status,
      () => undefined,
    );
    if (status && status !== 400) accepted.add(place);
    if (accepted.has(place) || init.signal?.aborted || globalThis.navigator?.onLine === false)
      return marked;
    const plain = await send(url, init);
    // The worker makes up a 504 when the network fails.
    return plain.status === 504 ? marked : plain;
  }

  return (url, init = {}) => {
    const [address] = url.split('#');
    // A query would become part of what a `data:` or `blob:` URL holds or names.
    const staysAsItIs = /^(?!https?:)[a-z][a-z\d+.-]*:|[?&]ngsw-bypass([=&]|$)/i.test(address);
    if (staysAsItIs || new Headers(init.headers).has(MARK)) return send(url, init);
    if (STRICT_ADDRESSES.some((pattern) => pattern.test(address))) return sendWithHeader(url, init);
    // The parameter comes first, since another origin wants a preflight for the header.
    return send(`${address}${address.includes('?') ? '&' : '?'}${MARK}=true`, init);
  };
}

/**
 * Makes a `fetch` whose requests Angular's service worker leaves alone. `withServiceWorker()` does
 * this to the client's `fetch`, so only a source with a `fetch` of its own needs it. The Firebase
 * SDK's requests do go through the worker, but they are POSTs, which a data group never caches.
 */
export function bypassServiceWorker(send?: FetchFunction): FetchFunction {
  return bypass((url, init) => (send ?? fetch)(url, init), new Set());
}

/** Wraps the source rather than the option `fetch`, which a later feature could replace. */
export function bypassingSource(source: ConfigSource): ɵEngine['source'] {
  const accepted = new Set<string>();
  const wrap = (send: FetchFunction): FetchFunction => bypass(send, accepted);
  return {
    ...source,
    // A spread leaves out the getters of a class.
    perContext: source.perContext,
    minimumFetchInterval: source.minimumFetchInterval,
    fetch: (request) => source.fetch({ ...request, fetch: wrap(request.fetch) }),
    ɵwrapFetch: wrap,
  };
}
