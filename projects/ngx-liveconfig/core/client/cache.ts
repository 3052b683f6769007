import { fromRecord, toRecord } from '../io/config-cache';
import { Records } from '../io/records';
import { Runtime } from '../io/runtime';
import { StoredRecord } from '../io/stored-record';
import { CachedConfig, ConfigState, Transition } from '../state/config-state';
import { fillsIn, placeOf } from '../state/owner';
import { cacheRead, forgotten } from '../state/transitions';

// How many steps are kept for storage that is slow to answer. After more, it is ignored.
const MAX_HISTORY = 50;

/** A transition with its rules. */
export type Step = (state: ConfigState) => ConfigState;

/** Keeps the owner's stored config and the state in step. */
export interface Cache {
  /** Stores a change of state. Its step is made again if storage answers only later. */
  readonly follow: (last: ConfigState, step?: Step) => void;
  /** Reads the owner's cache, unless that has been done. */
  readonly load: () => StoredRecord | undefined;
  /** Has the next answer come whole, and stores nothing until something changes. */
  readonly forget: () => void;
}

/** What a cache needs of the store. */
export interface CacheHost {
  readonly state: () => ConfigState;
  readonly commit: (transition: Transition) => void;
  /** Puts a transition before the steps that followed `base`. */
  readonly replay: (base: ConfigState, first: Transition, steps: readonly Step[]) => void;
}

export function createCache(
  { now, publish, publishSoon, openRecord }: Runtime & Records,
  { state, commit, replay }: CacheHost,
  isUsed: boolean,
  maxAge = Infinity,
): Cache {
  const launch = state();
  let record: StoredRecord | undefined;
  /** What the record holds, or is about to. */
  let stored: Partial<ConfigState> = launch;
  /** Where the client stood before its cache had a say, and what has happened since. */
  let base = launch;
  let history: Step[] | undefined = isUsed ? [] : undefined;
  /** A cache without an owner, which the launch's place has found, and how often the place changed. */
  let adopted: CachedConfig | undefined;
  let moves = 0;

  function save(): void {
    const next = state();
    const parts = ['owner', 'sync', 'active'] as const;
    if (!record || parts.every((part) => next[part] === stored[part])) return;
    stored = next;
    record.save((theirs) =>
      toRecord(placeOf(next.owner) === placeOf(state().owner) ? state() : next, theirs, now()),
    );
  }

  /** A cache without an owner may be of the environment or address that the app names after launch. */
  function carryAdopted(): void {
    const read = adopted;
    if (!read || moves !== 1 || !fillsIn(launch.context, state().context)) return;
    adopted = undefined;
    commit((last, rules) => (last.sync ? last : cacheRead(read)(last, rules)));
    publishSoon();
  }

  function take(from: ConfigState, data: unknown, isAdopted: boolean): void {
    const read = fromRecord(data, isAdopted, from.owner);
    if (Math.abs(now() - read.sync.at) > maxAge) return;
    if (isAdopted && from === launch) adopted = read;
    if (from !== base) return carryAdopted();
    if (!history) return;
    const { owner } = state();
    stored = read.user === owner.user ? { ...read, owner } : {};
    // However late storage answers, the result is as if it had come first.
    replay(base, cacheRead(read), history);
    if (record) publish();
  }

  return {
    follow(last, step) {
      const next = state();
      if (step) history = history && history.length < MAX_HISTORY ? [...history, step] : undefined;
      if (isUsed && placeOf(next.owner) !== placeOf(last.owner)) {
        // The old place keeps its cache, unless that is of a user who has left.
        const hasLeft = last.owner.user && last.context.id && last.context.id !== next.context.id;
        if (hasLeft) record?.save(() => undefined);
        record = undefined;
        base = stored = next;
        history = [];
        moves++;
      }
      save();
    },
    load() {
      if (record || state().isSuspended || !isUsed) return record;
      const from = base;
      const opened = (record = openRecord(
        'config',
        (...given) => take(from, ...given),
        from.owner,
      ));
      void opened.loaded.then(() => opened === record && opened.isRead() && (history = undefined));
      carryAdopted();
      save();
      return record;
    },
    forget() {
      const kept = record;
      record = adopted = undefined;
      commit(forgotten);
      stored = state();
      record = kept;
    },
  };
}
