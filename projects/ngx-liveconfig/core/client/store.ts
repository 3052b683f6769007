import { fromRecord, toRecord } from '../io/config-cache';
import { Records } from '../io/records';
import { Runtime } from '../io/runtime';
import { StoredRecord } from '../io/stored-record';
import { ConfigKey } from '../keys/config-key';
import { Candidate } from '../keys/resolve-key';
import { ConfigSnapshot } from '../model/config-snapshot';
import { SourceRequest } from '../model/config-source';
import { ConfigEvent, ConfigStatus, FetchResult } from '../model/config-status';
import { ConfigValues, isEqual, own, toJsonValue, valueAt } from '../model/json-value';
import { Answer, CachedConfig, ConfigState, Rules, Transition } from '../state/config-state';
import { changedNames } from '../state/layers';
import { fillsIn, placeOf } from '../state/owner';
import { activated, cacheRead, forgotten, movedTo, received } from '../state/transitions';
import { ConfigOptions } from './config-options';
import { Hooks } from './hooks';
import { createKeyReader, KeyReader } from './key-reader';

// How many transitions are kept for storage that is slow to answer. After more, it is ignored.
const MAX_HISTORY = 50;

/** The one owner of a client's state. */
export interface Store {
  readonly state: () => ConfigState;
  readonly status: () => ConfigStatus;
  /** The context as sources get it. */
  readonly context: () => SourceRequest['context'];
  readonly reader: KeyReader;
  readonly hooks: ReadonlySet<Hooks>;
  /** Raw values for a name, best first. */
  readonly candidates: (name: string) => readonly Candidate[];
  /** The keys' own defaults under the bundled ones. */
  readonly defaults: () => ConfigSnapshot;
  /** Takes a snapshot as if it had been fetched. */
  readonly receive: (answer: Answer) => FetchResult;
  /** Makes any snapshot the active one, past every hold, and then tells of the events. */
  readonly moveTo: (target: ConfigSnapshot, ...events: ConfigEvent[]) => void;
  /** Says that a plugin's candidates have changed. */
  readonly refresh: (...events: ConfigEvent[]) => void;
}

/** What the engine's own parts may do with the store, and plugins may not. */
export interface StoreControls extends Store {
  /** Does every effect of a change. Without `events`, the caller goes on to tell of another. */
  readonly commit: (transition: Transition, events?: readonly ConfigEvent[]) => void;
  readonly activate: () => readonly string[];
  readonly bundled: () => ConfigValues;
  /** What a key is to decode in place of a raw value. */
  readonly rawFor: (key: ConfigKey, raw: unknown, layer?: ConfigSnapshot) => unknown;
  /** Has the next answer come whole, and stores nothing until something changes. */
  readonly forget: () => void;
  readonly setDefaults: (values: ConfigValues) => void;
  /** Reads the owner's cache, unless that has been done. */
  readonly load: () => StoredRecord | undefined;
}

export function createStore(
  options: ConfigOptions,
  { now, publish, publishSoon, openRecord }: Runtime & Records,
  hooks: ReadonlySet<Hooks>,
  state: ConfigState,
  ordersPerContext: boolean | undefined,
  isMember: boolean,
  installation: StoredRecord,
): StoreControls {
  const { activation = 'immediate', maxCacheAge = Infinity } = options;
  let bundled = toJsonValue(options.defaults ?? {}) as ConfigValues;
  let defaults: ConfigSnapshot | undefined;
  let status: ConfigStatus;
  let cache: StoredRecord | undefined;
  /** What the cache holds, or is about to. */
  let stored: Partial<ConfigState> = state;
  /** Where the client stood before its cache had a say, and what has happened since. */
  let base = state;
  let history: ((state: ConfigState) => ConfigState)[] | undefined = [];

  const launch = state;
  /** A cache without an owner, which the launch's place has found, and how often the place changed. */
  let adopted: CachedConfig | undefined;
  let moves = 0;

  const context = (): SourceRequest['context'] => ({
    ...state.context,
    id: state.context.id || state.installationId,
  });

  function candidates(name: string): readonly Candidate[] {
    const { active, earlier } = state;
    const raw = valueAt(active.values, name);
    // Until a path's key is first used, earlier values are kept for its parent.
    const [parent] = name.split('.');
    const fromParent = (value: unknown): unknown => valueAt({ [parent]: value }, name);
    const older =
      raw === undefined ? [] : (own(earlier, name) ?? own(earlier, parent)?.map(fromParent) ?? []);
    let found: readonly Candidate[] = [
      ...[raw, ...older].map((value) => ['remote', value] as const),
      ['default', valueAt(bundled, name)],
    ];
    for (const hook of hooks) found = hook.candidates?.(name, found) ?? found;
    return found;
  }

  function rawFor(
    { name, type, activation, ɵforUser }: ConfigKey,
    raw: unknown,
    layer?: ConfigSnapshot,
  ): unknown {
    if (raw === undefined) return raw;
    if (ɵforUser)
      return ɵforUser(
        raw,
        name,
        state.context.id || (installation.hasAnswered() ? state.installationId : ''),
      );
    // A key for text reads a number as the file has it: 1.10 is not 1.1.
    const { meta, values } = layer ?? state[activation ? 'fetched' : 'active'];
    const written = /string|list/.test(type) && meta?.['written'];
    return (
      (written && raw === valueAt(values, name) && valueAt(written as ConfigValues, name)) || raw
    );
  }

  const reader = createKeyReader({
    candidates: (key) => candidates(key.name).map(([source, raw]) => [source, rawFor(key, raw)]),
    context,
    onLateKey(key) {
      defaults = undefined;
      // This is inside a read, where nobody may be told of a change.
      publishSoon(...(key.activation ? move(movedTo()) : []));
    },
    onIssue: (name, error) => publishSoon({ type: 'key-issue', name, error }),
  });

  /** Holds are asked once, so that a transition does the same when it is made again. */
  function withRules(transition: Transition): (state: ConfigState) => ConfigState {
    let isHeld: boolean | undefined;
    const rules: Rules = {
      ...reader,
      activation,
      ordersPerContext,
      isHeld: (snapshot) => (isHeld ??= [...hooks].some(({ hold }) => hold?.(snapshot))),
    };
    return (state) => transition(state, rules);
  }

  function save(): void {
    const next = state;
    const parts = ['owner', 'sync', 'active'] as const;
    if (!cache || parts.every((part) => next[part] === stored[part])) return;
    stored = next;
    cache.save((theirs) =>
      toRecord(placeOf(next.owner) === placeOf(state.owner) ? state : next, theirs, now()),
    );
  }

  function setState(next: ConfigState, events?: readonly ConfigEvent[]): void {
    const last = state;
    state = next;
    const inputs = ['active', 'earlier', 'context'] as const;
    if (inputs.some((part) => next[part] !== last[part])) reader.invalidate();
    if (placeOf(next.owner) !== placeOf(last.owner)) {
      // The old place keeps its cache, unless that is of a user who has left.
      const hasLeft = last.owner.user && last.context.id && last.context.id !== next.context.id;
      if (hasLeft) cache?.save(() => undefined);
      cache = undefined;
      base = stored = next;
      history = [];
      moves++;
    }
    save();
    if (events) publish(...events);
  }

  const commit: StoreControls['commit'] = (transition, events) => {
    const step = withRules(transition);
    history = history && history.length < MAX_HISTORY ? [...history, step] : undefined;
    setState(step(state), events);
  };

  /** Commits a change of the active layer, and returns the event that the caller is to tell. */
  function move(transition: Transition): (ConfigEvent & { type: 'activated' })[] {
    const { values } = state.active;
    commit(transition);
    const names = changedNames(values, state.active.values, reader.keys);
    // Reading the changed keys now reports a bad value even if the app never asks for it.
    for (const name of names) {
      const key = reader.keys.get(name);
      if (key) reader.resolve(key);
    }
    return names.length ? [{ type: 'activated', names, version: state.active.version }] : [];
  }

  /** A cache without an owner may be of the environment or address that the app names after launch. */
  function carryAdopted(): void {
    const read = adopted;
    if (!read || moves !== 1 || !fillsIn(launch.context, state.context)) return;
    adopted = undefined;
    commit((last, rules) => (last.sync ? last : cacheRead(read)(last, rules)));
    publishSoon();
  }

  function refresh(...events: ConfigEvent[]): void {
    reader.invalidate();
    publish(...events);
  }

  for (const key of Object.values(options.keys ?? {})) reader.register(key, true);
  // A rollout waits for the installation id.
  if (!installation.hasAnswered()) void installation.loaded.then(() => refresh());

  return {
    state: () => state,
    context,
    reader,
    hooks,
    candidates,
    commit,
    refresh,
    bundled: () => bundled,
    rawFor,
    forget() {
      const record = cache;
      cache = adopted = undefined;
      commit(forgotten);
      stored = state;
      cache = record;
    },
    status() {
      const { origin, requests, startupDuration } = state;
      let next: ConfigStatus = {
        origin,
        fetch: requests.fetch,
        loading: origin === 'default' && (startupDuration === undefined || !!state.isSwitching),
        lastSuccessAt: state.sync?.at,
        lastError: requests.lastError,
        startupDuration,
        lateSuccess: !!state.lateSuccess,
      };
      for (const hook of hooks) next = { ...next, ...hook.status?.(next) };
      return isEqual(status, next) ? status : (status = Object.freeze(next));
    },
    defaults: () =>
      (defaults ??= Object.freeze({
        values: Object.freeze(
          Object.fromEntries(
            [
              ...[...reader.keys].map(([name, key]) => [
                name,
                valueAt(bundled, name) ?? key.defaultValue,
              ]),
              ...Object.entries(bundled),
            ].filter(([, value]) => value !== undefined && value !== null),
          ),
        ),
      })),
    setDefaults(values) {
      bundled = toJsonValue(values) as ConfigValues;
      defaults = undefined;
      refresh();
    },
    receive(given) {
      let answer: Answer | undefined = given;
      for (const { inspect } of hooks) if (answer && inspect) answer = inspect(answer);
      if (!answer) return { outcome: 'throttled' };
      const { sync, fetched } = state;
      const events = move(received(answer));
      const isSame = sync && !changedNames(fetched.values, state.fetched.values).length;
      const outcome = isSame ? 'unchanged' : 'updated';
      publish({ type: 'fetched', outcome, version: state.fetched.version }, ...events);
      return { outcome };
    },
    activate() {
      const events = move(activated);
      publish(...events);
      return events[0]?.names ?? [];
    },
    moveTo: (target, ...events) => publish(...move(movedTo(target)), ...events),
    load() {
      if (cache || state.isSuspended) return cache;
      // The values of a combination's member are stored as part of the combination's.
      if (options.loadMode === 'remote-only' || isMember) return (history = undefined);
      const from = base;
      const onData = (data: unknown, isAdopted: boolean): void => {
        const read = fromRecord(data, isAdopted && !!from.owner.source);
        if (Math.abs(now() - read.sync.at) > maxCacheAge) return;
        if (isAdopted && from === launch) adopted = read;
        if (from !== base) return carryAdopted();
        if (!history) return;
        stored = read.user === state.owner.user ? { ...read, owner: state.owner } : {};
        // However late storage answers, the result is as if it had come first.
        const first = withRules(cacheRead(read))(base);
        setState(
          history.reduce((next, step) => step(next), first),
          cache && [],
        );
      };
      const record = (cache = openRecord('config', onData, base.owner));
      void record.loaded.then(() => record === cache && record.isRead() && (history = undefined));
      carryAdopted();
      save();
      return cache;
    },
  };
}
