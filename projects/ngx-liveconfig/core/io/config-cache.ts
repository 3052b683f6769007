import { ConfigSnapshot, toSnapshot } from '../model/config-snapshot';
import { isEqual, isRecord } from '../model/json-value';
import { isLater } from '../model/timing';
import { CachedConfig, ConfigState, SyncState } from '../state/config-state';
import { Layers, toEarlier } from '../state/layers';
import { ANYONE, Owner } from '../state/owner';
import { heldOff } from '../state/transitions';

interface ConfigRecord {
  /** The user, if the source answers per context. */
  readonly owner?: string;
  readonly sync: SyncState;
  readonly fetched: ConfigSnapshot;
  /** Left out when it is the fetched layer, which halves the usual record. */
  readonly active?: ConfigSnapshot;
  readonly earlier: Layers['earlier'];
}

/**
 * Its checksum shows that it was checked before it was written, so a launch spares itself a pass
 * over every value. The client freezes what it hands out.
 */
function asWritten(snapshot: ConfigSnapshot): ConfigSnapshot {
  if (!isRecord(snapshot.values)) throw new TypeError();
  const { values, version, meta, receivedAt } = snapshot;
  return { values, version, meta, receivedAt };
}

/** An adopted record may be another address's, whose marker and interval do not count here. */
export function fromRecord(data: unknown, isAdopted: boolean, { source }: Owner): CachedConfig {
  const { owner, sync, fetched, active, earlier } = data as ConfigRecord;
  if (!Number.isFinite(sync.at)) throw new TypeError();
  const read = (stored: ConfigSnapshot): ConfigSnapshot =>
    isAdopted ? toSnapshot(stored, stored.receivedAt) : asWritten(stored);
  const snapshot = read(fetched);
  const mayBeForeign = isAdopted && !!source;
  return {
    user: owner ?? (mayBeForeign ? ANYONE : undefined),
    sync: mayBeForeign ? { at: sync.at, context: 0 } : sync,
    fetched: snapshot,
    active: active ? read(active) : snapshot,
    earlier: toEarlier(earlier),
  };
}

/** The record for a state, `undefined` for none, or `null` if what is stored should stay. */
export function toRecord(state: ConfigState, stored: unknown, now: number): unknown {
  const { owner, sync, fetched, active, earlier } = state;
  const theirs = stored as ConfigRecord | undefined;
  const isSameUser = theirs?.owner === owner.user;
  if (!sync) return state.cached || isSameUser ? null : undefined;
  const { askedAt, at, context } = (isSameUser && theirs?.sync) || ({} as SyncState);
  const isSameAnswer = (): boolean => isEqual(theirs?.fetched?.values, fetched.values);
  if (isLater(askedAt, sync.askedAt ?? sync.at, now) && !isSameAnswer()) return null;
  // A tab that never saw the newer version takes a lagging edge's answer for news. It may never
  // see it, so the patience counts from when that version was last heard of.
  const isOrdered = isSameUser && (!owner.user || context === sync.context);
  if (isOrdered && heldOff({ doubtedAt: at, ...theirs?.sync, at }, sync)) return null;
  // The tab that passes an answer on has stored it, and eight tabs need not queue to do the same.
  const isPassedOn = askedAt && !sync.askedAt && at === sync.at && context === sync.context;
  if (isPassedOn && !theirs?.active && active === fetched && isSameAnswer()) return null;
  const record: ConfigRecord = {
    owner: owner.user,
    sync,
    fetched,
    active: isEqual(active, fetched) ? undefined : active,
    earlier,
  };
  return record;
}
