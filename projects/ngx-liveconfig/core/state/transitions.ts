import { ConfigSnapshot } from '../model/config-snapshot';
import { isEqual } from '../model/json-value';
import { timeLeft } from '../model/timing';
import {
  Answer,
  CachedConfig,
  ConfigState,
  Identity,
  Rules,
  SyncState,
  Transition,
} from './config-state';
import { FetchState, NOT_FETCHED } from './fetch-state';
import { activateSnapshot, changedNames, emptyLayers } from './layers';
import { ANYONE, Owner, placeOf } from './owner';

/** After this long an older answer is taken, because someone may have restored an old file. */
export const PATIENCE = 300_000;

export function launched(identity: Identity): ConfigState {
  return { ...identity, ...emptyLayers(), origin: 'default', requests: NOT_FETCHED };
}

/** What to keep in place of `next`, while that is older than what is held. */
export function heldOff<T extends Omit<SyncState, 'context'>>(
  held: T | undefined,
  { at, sequence }: Pick<SyncState, 'at' | 'sequence'>,
): T | undefined {
  const doubtedAt = held?.doubtedAt ?? at;
  const isOlder = [sequence, held?.sequence].every(Number.isFinite) && sequence! < held!.sequence!;
  return isOlder && timeLeft(doubtedAt, PATIENCE, at) ? { ...held!, at, doubtedAt } : undefined;
}

function move(state: ConfigState, target: ConfigSnapshot, rules: Rules): ConfigState {
  const { fetched, sync, cached, isConfirmed } = state;
  const fetchedOrigin = isConfirmed && sync !== cached?.sync ? 'remote' : 'cached';
  const origin = sync && target === fetched ? fetchedOrigin : state.origin;
  return { ...state, ...activateSnapshot(state, target, rules), origin };
}

/** Activates if no hold is against it. With nothing left waiting, that is so under any policy. */
function follow(state: ConfigState, activates: boolean, rules: Rules): ConfigState {
  const { fetched, active } = state;
  const isDeferred = activates ? rules.isHeld(fetched) : state.isDeferred;
  if (activates && !isDeferred) {
    const replaced = isEqual(active.values, fetched.values) ? state.replaced : active;
    return { ...move(state, fetched, rules), isDeferred, replaced, stepsWaitFrom: undefined };
  }
  const next = move({ ...state, isDeferred }, active, rules);
  const isWaiting =
    changedNames(next.active.values, fetched.values).length ||
    rules.changedStandIns?.(active, fetched).length;
  return isWaiting ? next : move(next, fetched, rules);
}

/** The app has asked for the fetched layer. */
export const activated: Transition = (state, rules) => follow(state, true, rules);

/** A snapshot, or else the active one again, is active. Immediate keys keep their fetched values. */
export function movedTo(target?: ConfigSnapshot): Transition {
  return (state, rules) => move(state, target ?? state.active, rules);
}

export function received({ snapshot, sync, from, earlier }: Answer): Transition {
  return (state, rules) => {
    const isOrdered = !rules.ordersPerContext || state.sync?.context === sync.context;
    // Another tab's answer may be from just before a doubt began, which is no clock set back.
    const at = Math.max(sync.at, from ? 0 : (snapshot.receivedAt ?? 0));
    const kept = isOrdered && heldOff(state.sync, { at, sequence: sync.sequence });
    // Values that a source has made of what it holds say nothing about the backend, or about when.
    if (kept && from === 'local') return state;
    const isSame =
      state.sync && isEqual(state.fetched, { ...snapshot, receivedAt: state.fetched.receivedAt });
    const next: ConfigState = {
      ...state,
      fetched: kept || isSame ? state.fetched : snapshot,
      sync: kept ? { ...kept, context: sync.context } : sync,
      isConfirmed: state.isConfirmed || from !== 'local',
    };
    if (!earlier || kept) return follow(next, rules.activation === 'immediate', rules);
    return { ...move(next, next.fetched, rules), earlier };
  };
}

/** The step of a ramp has come, and waits for the next activation. */
export function stepCame(at: number): Transition {
  return (state) => ({ ...state, stepsWaitFrom: Math.min(at, state.stepsWaitFrom ?? at) });
}

export function isOwn({ user }: CachedConfig, owner: Owner): boolean {
  return user === owner.user || user === ANYONE;
}

export function cacheRead(cached: CachedConfig): Transition {
  return (state, rules) => {
    // Someone without an id may be about to be named, once their sign-in has been restored.
    if (!isOwn(cached, state.owner)) return state.context.id ? state : { ...state, cached };
    const origin = cached.active.receivedAt === undefined ? 'default' : 'cached';
    const { sync, fetched, active, earlier } = cached;
    const next: ConfigState = { ...state, sync, fetched, active, earlier, cached, origin };
    return follow(next, rules.activation !== 'manual', rules);
  };
}

/** A new owner starts with nothing of the old one's, whatever the policy. */
export function contextChanged(identity: Identity): Transition {
  return (state, rules) => {
    const { owner, cached, requests, isConfirmed, isSuspended, startupDuration, lateSuccess } =
      state;
    if (isEqual(owner, identity.owner)) return { ...state, ...identity, owner };
    const next: ConfigState = {
      ...launched(identity),
      ...{ requests, isConfirmed, isSuspended, startupDuration, lateSuccess },
      isSwitching: true,
    };
    const isUnclaimed = cached && cached.user !== owner.user && !state.context.id;
    return isUnclaimed && placeOf(owner) === placeOf(next.owner)
      ? cacheRead(cached)(next, rules)
      : next;
  };
}

/** A request has begun, ended or become due. */
export function requestsChanged(requests: FetchState): Transition {
  return (state) => {
    const isLate = requests.fetch === 'success' ? state.startupDuration !== undefined : undefined;
    return { ...state, requests, lateSuccess: state.lateSuccess ?? isLate };
  };
}

/** Storage is emptied. The values stay, but no marker or interval stands for them. */
export const forgotten: Transition = (state) => ({
  ...state,
  sync: state.sync && { at: state.sync.at, context: 0 },
  cached: undefined,
});

/** The wait for a new owner's values is over. */
export const switched: Transition = (state) => ({ ...state, isSwitching: false });

export function suspended(isSuspended: boolean): Transition {
  return (state) => ({ ...state, isSuspended });
}

export function ready(startupDuration: number): Transition {
  return (state) => ({ ...state, startupDuration });
}
