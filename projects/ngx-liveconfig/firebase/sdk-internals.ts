import type { RemoteConfig } from 'firebase/remote-config';
import { ConfigValues } from 'ngx-liveconfig/core';

// Every use of the SDK's private members is in this file, and the source works without them.

/** An answer as the SDK has read it. */
export interface SdkAnswer {
  readonly status: number;
  readonly eTag?: string;
  readonly config?: ConfigValues;
  readonly templateVersion?: string | number;
  readonly experiments?: readonly {
    readonly experimentId: string;
    readonly variantId: string;
    readonly affectedParameterKeys?: readonly string[];
  }[];
}

interface SdkClient {
  /** The layer beneath: the cache wraps the retries, which wrap the HTTP request. */
  readonly client?: SdkClient;
  fetch(request: object): Promise<SdkAnswer>;
}

/** Requests a stream. It calls `onRequest` when Installations has answered and the request goes out. */
export type OpenStream = (signal: AbortSignal, onRequest: () => void) => Promise<Response>;

interface SdkStreamHandler {
  createRealtimeConnection?(): Promise<Response>;
  establishRealtimeConnection?(
    url: URL,
    installationId: string,
    token: string,
    signal: AbortSignal,
  ): Promise<Response>;
}

interface Internals {
  readonly _client?: SdkClient;
  readonly _storage?: {
    getLastSuccessfulFetchResponse?(): Promise<SdkAnswer | undefined>;
    getCustomSignals?(): Promise<object | undefined>;
  };
  readonly _realtimeHandler?: SdkStreamHandler;
}

function internalsOf(instance: RemoteConfig): Internals {
  return instance as Internals;
}

/** The signals that earlier launches and other tabs have left in the SDK's storage. */
export async function storedSignalNames(instance: RemoteConfig): Promise<string[]> {
  return Object.keys((await internalsOf(instance)._storage?.getCustomSignals?.()) ?? {});
}

/**
 * Makes the SDK's request for a stream, and leaves the answer to the caller. The SDK's own loop hides
 * failures behind a stored backoff of minutes, and stops for good when a listener is added during one.
 * Undefined if the SDK is built in another way.
 */
export function streamOpener(instance: RemoteConfig): OpenStream | undefined {
  const { _realtimeHandler: handler } = internalsOf(instance);
  const { createRealtimeConnection: create, establishRealtimeConnection: send } = handler ?? {};
  if (!handler || !create || !send) return undefined;
  return (signal, onRequest) => {
    const view: SdkStreamHandler = Object.create(handler);
    view.establishRealtimeConnection = (url, installationId, token) => {
      signal.throwIfAborted();
      onRequest();
      return send.call(view, url, installationId, token, signal);
    };
    return create.call(view);
  };
}

/**
 * Runs the SDK's `fetchConfig` on a view of the instance that has no retry layer, can be aborted,
 * and gives the answer to this very request. The public getters give whichever answer was stored
 * last, by any tab and for any user. Undefined if the SDK is built in another way. The source then
 * uses the public calls, with which a new user's fetch waits for the one before, and tabs and
 * launches share the SDK's stored signals and last answer.
 */
export function fetchDirectly(
  instance: RemoteConfig,
  fetchConfig: (view: RemoteConfig) => Promise<void>,
  customSignals: Readonly<Record<string, string>>,
  signal: AbortSignal,
): Promise<SdkAnswer | undefined> | undefined {
  const { _client: cache, _storage: storage } = internalsOf(instance);
  const http = cache?.client?.client;
  if (!cache || !http || http.client || !storage?.getLastSuccessfulFetchResponse) return undefined;

  let answer: SdkAnswer | undefined;
  const addEventListener = (listener: () => void): void =>
    signal.aborted ? listener() : signal.addEventListener('abort', listener);
  const client: SdkClient = {
    async fetch(request) {
      const held = await storage.getLastSuccessfulFetchResponse?.();
      signal.throwIfAborted();
      const own = { customSignals, eTag: held?.eTag, signal: { addEventListener } };
      const response = await http.fetch({ ...request, ...own });
      signal.throwIfAborted();
      answer = response.status === 304 ? held : response;
      return response;
    },
  };
  const view: RemoteConfig = Object.create(instance, {
    _client: { value: Object.create(cache, { client: { value: client } }) },
    // The SDK never clears its timer, which here has nothing to abort.
    settings: { value: { minimumFetchIntervalMillis: -Infinity, fetchTimeoutMillis: 0 } },
  });
  return fetchConfig(view).then(() => answer);
}
