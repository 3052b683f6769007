import { Observable, Subscription } from 'rxjs';
import { isEqual } from '../model/json-value';
import { ReadableKey } from '../keys/config-key';
import { ConfigClient } from './config-client';
import { ConfigHost } from './config-host';
import { assertOptions, ConfigOptions } from './config-options';
import { ConfigDetails, ConfigStatus } from '../model/config-status';
import { createConfigSync } from './config-sync';
import { createLayerStore } from './layer-store';
import { changedNames } from '../state/layers';
import { createRuntime, Wrapper } from '../io/runtime';

declare const ngDevMode: unknown;

/** Creates a client that has not read its cache yet, so that features can attach to it first. */
export function createConfigHost(
  options: ConfigOptions,
  aroundTimers: Wrapper,
  aroundNotifications: Wrapper,
): ConfigHost {
  if (typeof ngDevMode === 'undefined' || ngDevMode) assertOptions(options);
  const { readyTimeout = 3000 } = options;
  const runtime = createRuntime(options, aroundTimers, aroundNotifications);
  const { after, now, publish, lifetime } = runtime;
  const store = createLayerStore(options, runtime, () => sync);
  const host = { ...runtime, options, store } as ConfigHost;
  const sync = createConfigSync(host);
  const { reader, layers } = store;

  const featureStatus: ConfigHost['featureStatus'] = {};
  let status: ConfigStatus;
  let startedAt: number | undefined;
  let startupDuration: number | undefined;
  let lateSuccess: boolean | undefined;
  // Runs from a change of user until that user's values are in.
  let switching: Subscription | undefined;
  let resolveReady: (status: ConfigStatus) => void;
  const ready = new Promise<ConfigStatus>((resolve) => (resolveReady = resolve));

  function getStatus(): ConfigStatus {
    const origin = store.origin();
    const isReady = startupDuration !== undefined;
    const { fetch, lastError } = sync.status();
    if (fetch === 'success') lateSuccess ??= isReady;
    const next: ConfigStatus = {
      origin,
      fetch,
      loading: origin === 'default' && (!isReady || switching?.closed === false),
      lastSuccessAt: sync.state()?.at,
      lastError,
      startupDuration,
      lateSuccess: !!lateSuccess,
      ...featureStatus,
    };
    return isEqual(status, next) ? status : (status = Object.freeze(next));
  }

  function becomeReady(): void {
    if (startupDuration !== undefined) return;
    startupDuration = Math.max(now() - (startedAt ?? now()), 0);
    resolveReady(getStatus());
    publish({ type: 'ready', status });
  }

  /** Each subscriber reads the present state, so none sees an old one when notifications nest. */
  function watch<T>(read: () => T, isSame: (a: T, b: T) => boolean = Object.is): Observable<T> {
    return new Observable((subscriber) => {
      let last = read();
      subscriber.add(
        runtime.changes$.subscribe({
          next() {
            const value = read();
            if (!isSame(last, value)) subscriber.next((last = value));
          },
          // A subscriber that arrives after the end still gets the last state first.
          complete: lifetime.closed ? undefined : () => subscriber.complete(),
        }),
      );
      subscriber.next(last);
      if (lifetime.closed) subscriber.complete();
    });
  }

  function getByName(name: string): unknown {
    const key = reader.keys.get(name);
    return key ? reader.get(key) : store.candidates(name).find(([, raw]) => raw !== undefined)?.[1];
  }

  function activate(): readonly string[] {
    const before = layers().active;
    const { names, events } = store.activate();
    if (layers().active !== before) sync.save();
    publish(...events);
    return names;
  }

  const client: ConfigClient = {
    get: reader.get,
    select: (key) => watch(() => reader.get(key)),
    details: <T>(key: ReadableKey<T>) => reader.resolve(key).details as ConfigDetails<T>,
    getFromLayer: store.getFromLayer,
    getByName,
    getAll: () =>
      Object.fromEntries(
        Object.keys({ ...store.defaults().values, ...layers().active.values }).map((name) => [
          name,
          getByName(name),
        ]),
      ),
    defaults$: watch(store.defaults, isEqual),
    fetched$: watch(() => layers().fetched, isEqual),
    active$: watch(() => layers().active, isEqual),
    status$: watch(getStatus),
    pendingKeys$: watch(
      () => changedNames(layers().active.values, layers().fetched.values),
      isEqual,
    ),
    events$: runtime.events$,
    ready,
    start() {
      if (startedAt === undefined) {
        startedAt = now();
        const timer = after(readyTimeout, becomeReady);
        void sync.start().then(() => {
          timer.unsubscribe();
          becomeReady();
        });
      }
      return ready;
    },
    destroy: () => lifetime.unsubscribe(),
    fetch: (request) => sync.fetch(request?.force),
    async fetchAndActivate(request) {
      const result = await sync.fetch(request?.force);
      if (!lifetime.closed) activate();
      return result;
    },
    activate,
    async setContext(context) {
      const result = await sync.setContext(context, () => {
        switching?.unsubscribe();
        switching = after(readyTimeout, publish);
      });
      // A later change of user has its own request in flight, and ends its own wait.
      if (sync.status().fetch !== 'pending') switching?.unsubscribe();
      publish();
      return result;
    },
    markStale: sync.markStale,
    setDefaults(values) {
      store.setDefaults(values);
      publish();
    },
  };

  // Status notes whether a success came before `ready`, with or without a subscriber.
  runtime.changes$.subscribe(getStatus);
  lifetime.add(becomeReady);
  Object.assign(host, { client, sync, featureStatus, status: getStatus });
  options.source.ɵattach?.(host);
  return host;
}
