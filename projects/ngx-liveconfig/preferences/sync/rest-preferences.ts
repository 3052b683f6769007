import { ConfigError, ConfigValues, FetchFunction } from 'ngx-liveconfig/core';
import { ɵio } from 'ngx-liveconfig/internal';
import { PreferencesBackend, PreferencesRequest } from './preferences-backend';

type HeaderRecord = Readonly<Record<string, string>>;

/** Options of {@link restPreferences}. */
export interface RestPreferencesOptions {
  /** Request headers, or a function that makes them for each request: the place for a token. */
  readonly headers?: HeaderRecord | ((userId: string) => HeaderRecord | Promise<HeaderRecord>);
  readonly credentials?: RequestCredentials;
}

/**
 * Keeps preferences at `URL/USER`, or at what a function of the user returns. A GET gives all
 * values, and a PATCH takes one `PreferenceWrite`.
 */
export function restPreferences(
  url: string | ((userId: string) => string),
  { headers, credentials }: RestPreferencesOptions = {},
): PreferencesBackend {
  async function send(
    { userId, signal }: PreferencesRequest,
    fetch: FetchFunction,
    body?: string,
  ): Promise<unknown> {
    const given = typeof headers === 'function' ? await headers(userId) : headers;
    // A token that took long may already be the next user's.
    signal.throwIfAborted();
    const address =
      typeof url === 'function'
        ? url(userId)
        : url.replace(/\/*(?=\?|$)/, () => `/${encodeURIComponent(userId)}`);
    const init = body
      ? { method: 'PATCH', body, headers: { 'Content-Type': 'application/json', ...given } }
      : { headers: given };
    return (
      await ɵio.requestJson(fetch, address, { ...init, credentials, signal, cache: 'no-store' })
    ).body;
  }

  return {
    load: (request) => send(request, request.fetch) as Promise<ConfigValues>,
    save: (write, request) =>
      send(
        request,
        async (address, init) => {
          const response = await request.fetch(address, init);
          if (!response.ok) return response;
          // Taking a login page for a receipt would lose the write.
          if (response.headers.get('content-type')?.includes('html')) {
            throw new ConfigError(
              'invalid-payload',
              'A preference was answered with HTML, such as a login page.',
            );
          }
          void response.body?.cancel().catch(() => undefined);
          return new Response('{}');
        },
        JSON.stringify(write),
      ),
  };
}
