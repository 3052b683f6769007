import { hashJson, isEqual } from '../model/json-value';
import { askSource } from '../io/ask-source';
import { SourceRequest, SourceSnapshot } from '../model/config-source';
import { CachedConfig, ConfigCache, openConfigCache, SyncState } from '../io/config-cache';
import { ConfigContext } from '../model/config-context';
import type { ConfigHost } from './config-host';
import { assertPayloadSize, ConfigSnapshot, toSnapshot } from '../model/config-snapshot';
import { FetchResult } from '../model/config-status';
import { timeLeft } from '../model/timing';
import { createFetcher } from '../io/fetcher';
import { openInstallationId } from '../io/installation-id';
import { changedNames } from '../state/layers';

// The longest that the first request waits for slow storage, and only if storage could change it.
const STORAGE_GRACE = 100;

/** Keeps the layers in step with the source and with storage, for the current context. */
export interface ConfigSync {
  readonly status: ReturnType<typeof createFetcher>['status'];
  /** Undefined until there is a fetched layer. */
  readonly state: () => SyncState | undefined;
  readonly context: () => ConfigContext;
  /** The context as sources get it. */
  readonly fullContext: () => SourceRequest['context'];
  /** Whose values these are, if the source answers per context. */
  readonly owner: () => string | undefined;
  /** Takes a snapshot as if it had been fetched: stores it, follows the policy and publishes. */
  readonly receive: (snapshot: ConfigSnapshot, state: SyncState) => FetchResult;
  /** Reads the cache. */
  readonly load: () => void;
  /** Resolves when storage and the first fetch have ended. */
  readonly start: () => Promise<unknown>;
  readonly fetch: (force?: boolean) => Promise<FetchResult>;
  readonly markStale: () => void;
  /** `onCleared` is called if this drops the last user's values, before anyone is told. */
  readonly setContext: (context: ConfigContext, onCleared: () => void) => Promise<FetchResult>;
  readonly save: () => void;
}

/** The host has no `sync` or `client` yet when this is called. */
export function createConfigSync(host: ConfigHost): ConfigSync {
  const { options, store, now, publish } = host;
  const { source, loadMode, fetchTimeout = 10_000, maxCacheAge = Infinity } = options;
  const interval = options.minimumFetchInterval ?? source.minimumFetchInterval ?? 0;
  let context = options.context ?? {};
  let sync: SyncState | undefined;
  let hasFetched = false;
  let cache: ConfigCache | undefined;
  // Values of a user whom the app may be about to name, once its sign-in has been restored.
  let unclaimed: CachedConfig | undefined;

  const installation = openInstallationId(host, () => {
    store.reader.invalidate();
    if (source.perContext && !context.id) {
      switchOwner();
      if (fetcher.status().fetch !== 'none') void refetch();
    }
    publish();
  });
  const fullContext = (): SourceRequest['context'] => ({
    ...context,
    id: context.id || installation.get(),
  });
  const owner = (): string | undefined =>
    source.perContext ? JSON.stringify([fullContext().id, context.environment]) : undefined;
  const save = (): void => cache?.save(sync && { owner: owner(), sync, layers: store.layers() });

  /** Returns whether storage now differs from memory. */
  function restore(cached: CachedConfig): boolean {
    if (Math.abs(now() - cached.sync.at) > maxCacheAge) return false;
    if (cached.owner !== owner()) {
      if (!context.id) unclaimed = cached;
      return !!context.id;
    }
    if (!hasFetched) sync = cached.sync;
    store.restore(cached.layers);
    return hasFetched || store.layers().active !== cached.layers.active;
  }

  function switchOwner(): void {
    const cached = unclaimed;
    store.clear();
    sync = unclaimed = undefined;
    hasFetched = false;
    if (cached) restore(cached);
    save();
  }

  function receive(snapshot: ConfigSnapshot, state: SyncState): FetchResult {
    const held = store.layers().fetched;
    const isSame = !!sync && !changedNames(held.values, snapshot.values).length;
    const outcome = isSame ? 'unchanged' : 'updated';
    const isIdentical =
      isSame && held.version === snapshot.version && isEqual(held.meta, snapshot.meta);
    const { events } = store.receive(isIdentical ? held : snapshot);
    sync = state;
    hasFetched = true;
    save();
    publish({ type: 'fetched', outcome, version: snapshot.version }, ...events);
    return { outcome };
  }

  const fetcher = createFetcher(host, {
    timeout: fetchTimeout,
    isFresh: () => sync?.context === hashJson(context) && timeLeft(sync.at, interval, now()) > 0,
    async request(signal) {
      const asked = hashJson(context);
      const askedAt = now();
      const held = sync && store.layers().fetched;
      let marker = !source.perContext || sync?.context === asked ? sync?.marker : undefined;
      const result = await askSource(source, {
        context: fullContext(),
        marker,
        signal,
        fetch: options.fetch ?? ((url, init) => fetch(url, init)),
        ɵhost: host,
      });
      let snapshot = result && 'unchanged' in result && held;
      if (!snapshot) {
        snapshot = toSnapshot(result as SourceSnapshot, now());
        assertPayloadSize(JSON.stringify(snapshot.values).length);
        marker = (result as SourceSnapshot).marker;
      }
      return () => receive(snapshot, { at: now(), askedAt, marker, context: asked });
    },
  });

  const offline = (): Promise<FetchResult> => Promise.resolve({ outcome: 'throttled' });
  const { fetch: fetchNow, refetch } =
    loadMode === 'local-only' ? { fetch: offline, refetch: offline } : fetcher;

  function load(): void {
    if (loadMode === 'remote-only') return;
    let mustSave = false;
    cache = openConfigCache(host, (cached) => {
      mustSave = restore(cached);
      // Synchronous storage answers before `cache` is set.
      if (!cache) return;
      if (mustSave) save();
      publish();
    });
    if (mustSave) save();
  }

  return {
    status: fetcher.status,
    state: () => sync,
    context: () => context,
    fullContext,
    owner,
    receive,
    load,
    fetch: fetchNow,
    markStale: fetcher.markStale,
    save,
    start() {
      const loaded = Promise.all([installation.loaded, fetcher.loaded, cache?.loaded]);
      const needsStorage =
        (interval > 0 && cache && !cache.hasAnswered()) ||
        (source.perContext && !context.id && !installation.hasAnswered());
      const first = needsStorage
        ? new Promise<void>((resolve) => {
            const timer = host.after(STORAGE_GRACE, resolve);
            void loaded.then(() => resolve(timer.unsubscribe()));
          }).then(() => fetchNow())
        : fetchNow();
      // Slow storage may have changed the id, or said that the cache is stale.
      return Promise.all([loaded, first]).then(([, { outcome }]) =>
        outcome === 'throttled' || fetcher.status().fetch === 'pending' ? fetchNow() : undefined,
      );
    },
    setContext(next, onCleared) {
      if (isEqual(context, next)) return fetchNow();
      const before = owner();
      context = next;
      // A derived key may depend on who reads it.
      store.reader.invalidate();
      if (owner() !== before) {
        switchOwner();
        onCleared();
      }
      const result = refetch();
      publish();
      return result;
    },
  };
}
