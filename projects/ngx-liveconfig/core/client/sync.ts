import { Subscription } from 'rxjs';
import { askSource } from '../io/ask-source';
import { createFetcher } from '../io/fetcher';
import { storedInstallationId } from '../io/installation-id';
import { Records } from '../io/records';
import { Runtime } from '../io/runtime';
import { StoredRecord } from '../io/stored-record';
import { ConfigContext } from '../model/config-context';
import { ConfigError } from '../model/config-error';
import { SourceRequest } from '../model/config-source';
import { ConfigStatus, FetchResult } from '../model/config-status';
import { hashJson, isEqual } from '../model/json-value';
import { timeLeft } from '../model/timing';
import { Identity } from '../state/config-state';
import { placeOf } from '../state/owner';
import {
  contextChanged,
  PATIENCE,
  ready,
  requestsChanged,
  suspended,
  switched,
} from '../state/transitions';
import { ConfigOptions } from './config-options';
import { startReview } from './review';
import { StoreControls } from './store';

// The longest that the first request waits for slow storage, and only if storage could change it.
const STORAGE_GRACE = 100;

/** Keeps the store in step with the source, from the start on and for the current context. */
export interface Sync {
  readonly ready: Promise<ConfigStatus>;
  readonly start: () => Promise<ConfigStatus>;
  readonly fetch: (force?: boolean) => Promise<FetchResult>;
  readonly markStale: () => void;
  readonly setContext: (context: ConfigContext, installationId?: string) => Promise<FetchResult>;
  /** Puts off the cache and all requests. Returns the step that catches up with them. */
  readonly suspend: () => () => void;
}

/** `extend` adds to a request what the library's own sources need. */
export function createSync(
  options: ConfigOptions,
  runtime: Runtime & Records,
  store: StoreControls,
  identify: (context: ConfigContext, installationId: string) => Identity,
  installation: StoredRecord,
  extend: (request: SourceRequest, isForced?: boolean) => SourceRequest,
): Sync {
  const { source, fetchTimeout = 10_000, readyTimeout = 3000 } = options;
  const { after, now, publish } = runtime;
  const { state, commit } = store;
  const interval = options.minimumFetchInterval ?? source.minimumFetchInterval ?? 0;
  let startedAt: number | undefined;
  let isForceOwed = false;
  let switching = Subscription.EMPTY;
  let doubt = Subscription.EMPTY;
  let resolveReady: (status: ConfigStatus) => void;
  const whenReady = new Promise<ConfigStatus>((resolve) => (resolveReady = resolve));
  const check = startReview(runtime, store);

  const fetcher = createFetcher(runtime, {
    timeout: fetchTimeout,
    state: () => state().requests,
    commit: (requests, events) => commit(requestsChanged(requests), events),
    openRecord: (onData) => runtime.openRecord('fetch', onData, state().owner),
    maxRetryAfter: () => [...store.hooks].map((hook) => hook.maxRetryAfter?.()).find(Boolean),
    isFresh() {
      const { sync, context } = state();
      const isCurrent = sync?.context === hashJson(context) && !sync.doubtedAt;
      return isCurrent && timeLeft(sync.at, interval, now()) > 0;
    },
    async request(signal, isForced) {
      // The launch has read the id for its first request.
      if (state().requests.requests) void followId();
      const { sync, fetched } = state();
      const context = hashJson(state().context);
      const askedAt = now();
      const request: SourceRequest = {
        context: store.context(),
        marker: !source.perContext || sync?.context === context ? sync?.marker : undefined,
        signal,
        fetch: options.fetch ?? ((url, init) => fetch(url, init)),
      };
      const held = sync && { ...fetched, marker: request.marker, sequence: sync.sequence };
      const answer = await askSource(source, extend(request, isForced), held);
      const { values, version, meta, marker, sequence } = answer;
      if (answer !== held) await check(values);
      const at = now();
      const snapshot = Object.freeze({ values, version, meta, receivedAt: at }) as typeof fetched;
      const next = { at, askedAt, marker, context, sequence };
      return () => store.receive({ snapshot, sync: next, from: 'request' });
    },
  });

  /** The cache of someone without an `id` is only found again under the stored installation id. */
  async function followId(): Promise<void> {
    const { owner, context, installationId } = state();
    if (!owner.user || context.id) return;
    const id = await storedInstallationId(runtime, owner.prefix, installationId);
    if (id !== installationId && owner === state().owner) void setContext(state().context, id);
  }

  function fetchNow(force?: boolean): Promise<FetchResult> {
    if (!state().isSuspended && options.loadMode !== 'local-only') return fetcher.fetch(force);
    isForceOwed ||= !!force;
    return Promise.resolve({ outcome: 'throttled' });
  }

  async function begin(): Promise<void> {
    const { isSuspended, owner, context } = state();
    if (isSuspended) return;
    const cache = store.load();
    const others = [...store.hooks].map((hook) => hook.start?.());
    const loaded = Promise.all([installation.loaded, fetcher.loaded, cache?.loaded]);
    const needsId = owner.user && !context.id && !installation.hasAnswered();
    if (needsId || (interval && cache && !cache.hasAnswered())) {
      await new Promise<void>((resolve) => {
        const timer = after(STORAGE_GRACE, resolve);
        void loaded.then(() => resolve(timer.unsubscribe()));
      });
    }
    const [{ outcome }] = await Promise.all([fetchNow(), loaded, ...others]);
    // Slow storage may have changed the id, or said that the cache is stale.
    if (outcome === 'throttled' || state().requests.fetch === 'pending') await fetchNow();
  }

  function becomeReady(): void {
    if (state().startupDuration !== undefined) return;
    commit(ready(Math.max(now() - (startedAt ?? now()), 0)));
    const status = store.status();
    resolveReady(status);
    publish({ type: 'ready', status });
  }

  async function setContext(context: ConfigContext, installationId?: string): Promise<FetchResult> {
    const last = state();
    const identity = identify(context, installationId ?? last.installationId);
    if (!installationId && isEqual(last.context, identity.context)) return fetchNow();
    commit(contextChanged(identity));
    const cache = store.load();
    const { owner } = state();
    if (placeOf(owner) !== placeOf(last.owner)) fetcher.reopen();
    const isNewOwner = owner !== last.owner;
    const endWait = (): void => commit(switched, []);
    if (isNewOwner) {
      switching.unsubscribe();
      switching = after(readyTimeout, endWait);
    }
    const isDue = !installationId || (isNewOwner && last.requests.requests > 0);
    if (isDue) fetcher.abort();
    const request = isDue && !last.isSuspended && fetchNow(true);
    publish();
    const result = await (request || (isDue ? fetchNow() : { outcome: 'throttled' as const }));
    void Promise.resolve(cache?.loaded).then(() => {
      // A later change has its own request in flight, and ends its own wait.
      if (state().requests.fetch !== 'pending') switching.unsubscribe();
      if (switching.closed) endWait();
    });
    return result;
  }

  runtime.changes$.subscribe(() => {
    const left = doubt.closed && timeLeft(state().sync?.doubtedAt, PATIENCE, now());
    if (!left) return;
    doubt = after(left, () => state().sync?.doubtedAt && fetchNow());
    const message = 'The source sent an older config. It is taken if that lasts five minutes.';
    runtime.publishSoon({ type: 'source-issue', error: new ConfigError('source-failed', message) });
  });
  runtime.lifetime.add(becomeReady);

  return {
    ready: whenReady,
    fetch: fetchNow,
    markStale: fetcher.markStale,
    setContext,
    start() {
      if (startedAt === undefined) {
        startedAt = now();
        const timer = after(readyTimeout, becomeReady);
        void begin().then(() => {
          timer.unsubscribe();
          becomeReady();
        });
      }
      return whenReady;
    },
    suspend() {
      commit(suspended(true));
      return () => {
        commit(suspended(false));
        store.load();
        publish();
        void begin();
        if (isForceOwed) void fetchNow(true);
      };
    },
  };
}
