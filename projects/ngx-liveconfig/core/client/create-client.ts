import { Observable } from 'rxjs';
import { Records } from '../io/records';
import { Runtime } from '../io/runtime';
import { ReadableKey } from '../keys/config-key';
import { resolveKey } from '../keys/resolve-key';
import { ConfigDetails } from '../model/config-status';
import { freeze, isEqual, valueAt } from '../model/json-value';
import { ConfigClient, LayerName } from './config-client';
import { StoreControls } from './store';
import { Sync } from './sync';

/** The face that the app sees. `onRead` tells plugins of its reads. */
export function createClient(
  { changes$, events$, lifetime, removeRecords }: Runtime & Records,
  store: StoreControls,
  sync: Sync,
  onRead: (key: ReadableKey | string) => void,
): Required<ConfigClient> {
  const { state, reader, hooks } = store;

  /** Each subscriber reads the present state, so none sees an old one when notifications nest. */
  function watch<T>(read: () => T, isSame: (a: T, b: T) => boolean = Object.is): Observable<T> {
    return new Observable((subscriber) => {
      let last = read();
      subscriber.add(
        changes$.subscribe({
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

  function get<T>(key: ReadableKey<T>): T {
    const value = reader.get(key);
    onRead(key);
    return value;
  }

  function valueOf(name: string): unknown {
    const key = reader.keys.get(name);
    return key ? reader.get(key) : store.candidates(name).find(([, raw]) => raw !== undefined)?.[1];
  }

  function getFromLayer(key: ReadableKey, layer: LayerName): unknown {
    if ('inputs' in key) {
      const values = key.inputs.map((input) => getFromLayer(input, layer));
      if (layer !== 'default' && values.includes(undefined)) return undefined;
      const { details } = key.ɵresolve([
        values.map((value) => ({ value, source: 'remote' })),
        store.context(),
      ]);
      return details.issue ? undefined : details.value;
    }
    const snapshot = layer === 'default' ? { values: store.bundled() } : state()[layer];
    const raw = store.rawFor(
      key,
      freeze(valueAt(snapshot.values, key.name)),
      snapshot,
      layer === 'fetched',
    );
    const { value, source } = resolveKey(key, [['remote', raw]], reader.resolve(key)).details;
    return layer === 'default' || source === 'remote' ? value : undefined;
  }

  const ownStartUp = { ready: sync.ready, status$: watch(store.status) };
  const startUp = (): typeof ownStartUp =>
    [...hooks].map((hook) => hook.startUp?.()).find(Boolean) ?? ownStartUp;

  return {
    get,
    select: (key) => watch(() => get(key)),
    details<T>(key: ReadableKey<T>) {
      let { details } = reader.resolve(key);
      for (const hook of hooks) details = hook.details?.(key, details) ?? details;
      return details as ConfigDetails<T>;
    },
    getFromLayer: getFromLayer as ConfigClient['getFromLayer'],
    getByName(name) {
      onRead(name);
      return valueOf(name);
    },
    getAll() {
      let all = { ...store.defaults().values, ...state().active.values };
      for (const hook of hooks) all = { ...all, ...hook.names?.() };
      return Object.fromEntries(Object.keys(all).map((name) => [name, valueOf(name)]));
    },
    defaults$: watch(store.defaults, isEqual),
    fetched$: watch(() => freeze(state().fetched), isEqual),
    active$: watch(() => freeze(state().active), isEqual),
    pendingKeys$: watch(store.pendingNames, isEqual),
    get status$() {
      return startUp().status$;
    },
    events$,
    get ready() {
      return startUp().ready;
    },
    start() {
      void sync.start();
      return startUp().ready;
    },
    destroy: () => lifetime.unsubscribe(),
    fetch: (request) => sync.fetch(request?.force),
    async fetchAndActivate(request) {
      const result = await sync.fetch(request?.force);
      if (!lifetime.closed) store.activate();
      return result;
    },
    activate: store.activate,
    setContext: (context) => sync.setContext(context),
    markStale: sync.markStale,
    setDefaults: store.setDefaults,
    async clearCache() {
      const others = [...hooks].map(({ clear }) => clear?.());
      await Promise.all([removeRecords(state().owner, store.forget), ...others]);
    },
  };
}
