import { ChannelRequest, FetchFunction, SourceHeaders } from 'ngx-liveconfig/core';
import { Unsubscribable } from 'rxjs';
import { valueFor } from '../source-options';

const COLON = 58;
// One or two comments may be a greeting.
const BEATS_TO_TRUST = 3;
const MAX_SILENCE = 300_000;

/** What lets a client in at the service. */
export interface ServiceAccess {
  readonly headers?: SourceHeaders;
  readonly credentials?: RequestCredentials;
}

/** Some services send no heartbeat, so silence fails only a stream that has shown one. */
function watchHeartbeat(
  response: Response,
  init: RequestInit,
  { after }: ChannelRequest,
): Response {
  if (response.status !== 200 || !response.body) return response;
  let beats = 0;
  let timer: Unsubscribable | undefined;
  init.signal?.addEventListener('abort', () => timer?.unsubscribe());
  const watch = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      if (chunk[0] === COLON) beats++;
      timer?.unsubscribe();
      if (beats >= BEATS_TO_TRUST) timer = after(MAX_SILENCE, () => stream.error());
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(watch), { headers: response.headers });
}

/** The `fetch` for one stream. `access` is given only for a stream on the service's own origin. */
export function openStream(request: ChannelRequest, access: ServiceAccess = {}): FetchFunction {
  async function send(url: string, init: RequestInit): Promise<Response> {
    const given = Object.entries((await valueFor(access.headers, request.context)) ?? {});
    // These describe an evaluation, and Flipt refuses a stream that is asked for as JSON.
    const headers = given.filter(([name]) => !/^(accept|content-type)$/i.test(name));
    init.signal?.throwIfAborted();
    if (headers.length || access.credentials === 'include') {
      const response = await fetch(url, {
        ...init,
        headers: { ...Object.fromEntries(headers), ...init.headers },
        credentials: access.credentials,
        // A browser would take `X-API-Key` along to another origin, and does not say where it leads.
        redirect: 'manual',
      });
      if (response.type !== 'opaqueredirect') return response;
    }
    return fetch(url, init);
  }
  return async (url, init) => watchHeartbeat(await send(url, init), init, request);
}
