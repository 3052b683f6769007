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

interface Internals {
  readonly _client?: SdkClient;
  readonly _storage?: {
    getLastSuccessfulFetchResponse?(): Promise<SdkAnswer | undefined>;
    getCustomSignals?(): Promise<object | undefined>;
    getActiveConfigTemplateVersion?(): Promise<unknown>;
    setActiveConfigTemplateVersion?(version: string): Promise<void>;
  };
  readonly _realtimeHandler?: { resetRetryCount?(): void };
}

function internalsOf(instance: RemoteConfig): Internals {
  return instance as Internals;
}

/** The signals that earlier launches and other tabs have left in the SDK's storage. */
export async function storedSignalNames(instance: RemoteConfig): Promise<string[]> {
  return Object.keys((await internalsOf(instance)._storage?.getCustomSignals?.()) ?? {});
}

/** With no active version, as in a project without a template, the SDK ignores every ping. */
export async function ensureActiveVersion(instance: RemoteConfig): Promise<void> {
  const { _storage: storage } = internalsOf(instance);
  if (await storage?.getActiveConfigTemplateVersion?.()) return;
  await storage?.setActiveConfigTemplateVersion?.('0');
}

/** After eight refusals the SDK would not connect again until the page is reloaded. */
export function renewStreamAttempts(instance: RemoteConfig): void {
  internalsOf(instance)._realtimeHandler?.resetRetryCount?.();
}

/**
 * Runs the SDK's `fetchConfig` on a view of the instance that has no retry layer, can be aborted,
 * and gives the answer to this very request. The public getters give whichever answer was stored
 * last, by any tab and for any user. Undefined if the SDK is built in another way.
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
