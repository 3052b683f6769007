import { ConfigError, ConfigSource, SourceRequest, SourceSnapshot } from 'ngx-liveconfig/core';
import { contextSignals, CustomSignals, toSignalTexts } from './custom-signals';
import { firebaseChannel } from './firebase-channel';
import { createSdkLoader, FirebaseInstance } from './load-sdk';
import { fromSdkError } from './sdk-error';
import { createSdkFetcher } from './sdk-fetcher';
import { stayOnDefaults } from './stay-on-defaults';

const TWELVE_HOURS = 43_200_000;

/** Options of {@link firebaseSource}. */
export interface FirebaseSourceOptions {
  /**
   * Picks the custom signals to send. Default: the context's single-valued fields, `id` among them,
   * with its `userProperties` and `signals`.
   */
  readonly signals?: (context: SourceRequest['context']) => CustomSignals;
}

/**
 * Reads Firebase Remote Config through the official SDK, which it loads on first use. The fetch
 * interval defaults to 12 hours, and `withRealtime()` listens to the SDK's realtime updates. On a
 * server it loads nothing, and keys keep their defaults.
 *
 * @param firebase Your Firebase app or Remote Config instance, or a promise or function for one.
 * Default: the default app.
 */
export function firebaseSource(
  firebase?:
    | FirebaseInstance
    | PromiseLike<FirebaseInstance>
    | (() => FirebaseInstance | PromiseLike<FirebaseInstance>),
  options: FirebaseSourceOptions = {},
): ConfigSource {
  const { signals: pickSignals = contextSignals } = options;
  const load = createSdkLoader(firebase);
  const fetchFromSdk = createSdkFetcher();
  const hasWindow = (): boolean => typeof window !== 'undefined';

  async function ask({ context, signal, ɵhost: host }: SourceRequest): Promise<SourceSnapshot> {
    const signals = toSignalTexts(pickSignals(context));
    const sdk = await load();
    const timeout = host?.options.fetchTimeout ?? 10_000;
    return fetchFromSdk(sdk, { signals, signal, timeout }).catch((error: unknown) => {
      throw fromSdkError(error);
    });
  }

  async function fetch(request: SourceRequest): Promise<SourceSnapshot> {
    if (!hasWindow()) {
      throw new ConfigError('invalid-option', 'The Firebase SDK runs only in a browser window.');
    }
    const host = request.ɵhost;
    // The client's timers run outside Angular's zone, where the SDK's own cannot keep it unstable.
    return host ? new Promise((done) => host.after(0, () => done(ask(request)))) : ask(request);
  }

  return {
    perContext: true,
    minimumFetchInterval: TWELVE_HOURS,
    channel: firebaseChannel(load),
    fetch,
    ɵattach(host) {
      // Inside a wrapper it fails instead, since the wrapper may have something else to fetch.
      if (!hasWindow() && host.options.source.fetch === fetch) stayOnDefaults(host);
    },
  };
}
