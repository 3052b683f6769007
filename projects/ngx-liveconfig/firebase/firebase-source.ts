import type { FirebaseApp } from 'firebase/app';
import { ConfigError, ConfigSource, SourceRequest, SourceSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { BehaviorSubject } from 'rxjs';
import { contextSignals, CustomSignals, toSignalTexts } from './custom-signals';
import { firebaseChannel } from './firebase-channel';
import { createSdkLoader, FirebaseInstance } from './load-sdk';
import { fromSdkError } from './sdk-error';
import { createSdkFetcher } from './sdk-fetcher';

type Request = Parameters<ɵEngine['source']['fetch']>[0];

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
 * server it loads nothing, and keys keep their defaults. Without `withPersistence()`, each launch
 * starts on defaults and fetches.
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
  const fetchedVersion$ = new BehaviorSubject<number | undefined>(undefined);
  const hasWindow = (): boolean => typeof window !== 'undefined';

  async function ask({ context, signal, ɵengine: engine }: Request): Promise<SourceSnapshot> {
    const signals = toSignalTexts(pickSignals(context));
    const sdk = await load();
    const timeout = engine?.options.fetchTimeout ?? 10_000;
    const snapshot = await fetchFromSdk(sdk, { signals, signal, timeout }).catch(
      (error: unknown) => {
        throw fromSdkError(error);
      },
    );
    fetchedVersion$.next(snapshot.sequence);
    return snapshot;
  }

  async function fetch(request: Request): Promise<SourceSnapshot> {
    if (!hasWindow()) {
      throw new ConfigError('invalid-option', 'The Firebase SDK runs only in a browser window.');
    }
    const engine = request.ɵengine;
    // The client's timers run outside Angular's zone, where the SDK's own cannot keep it unstable.
    return engine ? new Promise((done) => engine.after(0, () => done(ask(request)))) : ask(request);
  }

  const source: ɵEngine['source'] = {
    perContext: true,
    ɵidentify() {
      // An app that is given by a promise or a function is not known before the cache is read.
      const { app = firebase } = (firebase ?? {}) as { app?: unknown };
      const { projectId, appId } = (app as FirebaseApp | undefined)?.options ?? {};
      return ['firebase', projectId, appId].join(' ');
    },
    minimumFetchInterval: TWELVE_HOURS,
    channel: firebaseChannel(load, fetchedVersion$),
    fetch,
    ɵplugin(engine) {
      // Inside a wrapper it fails instead, since the wrapper may have something else to fetch.
      // A failure would leave a retry timer, and an empty config would displace the browser's cache.
      if (!hasWindow() && engine.source.fetch === fetch) engine.suspend();
    },
  };
  return source;
}
