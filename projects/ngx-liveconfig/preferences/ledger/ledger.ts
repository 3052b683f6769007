import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';

/** The latest write to a name on this device. */
export interface Write {
  /** `null` is a reset. */
  readonly value: unknown;
  /** Orders the writes of this device, whatever its clock does. */
  readonly stamp: number;
  readonly device: string;
  /** What the backend made of it. Missing while it is queued. */
  readonly outcome?: 'saved' | 'refused';
}

/** One answer of the backend. */
export interface Load {
  readonly stamp: number;
  readonly values: ConfigValues;
  /** The stamps of the writes that had been saved when it was asked for, by name. */
  readonly covers: Readonly<Record<string, number>>;
}

/** The preferences of a device or a user. Copies merge to the same result in any order. */
export interface Ledger {
  readonly writes: Readonly<Record<string, Write>>;
  readonly load?: Load;
}

export function mergeLedgers(a: Ledger, b: Ledger): Ledger {
  const writes = new Map(Object.entries(a.writes));
  for (const [name, write] of Object.entries(b.writes)) {
    const held = writes.get(name);
    const hasEnded = held?.stamp === write.stamp && !!write.outcome && held.outcome !== 'saved';
    if (!held || write.stamp > held.stamp || hasEnded) writes.set(name, write);
  }
  const load = (b.load?.stamp ?? -1) > (a.load?.stamp ?? -1) ? b.load : a.load;
  return { writes: Object.fromEntries(writes), ...(load && { load }) };
}

/** A write counts until a load that began after it was saved, so no slower load can undo it. */
export function rawValueIn({ writes, load }: Ledger, name: string): unknown {
  const write = ɵjson.own(writes, name);
  const isOver =
    !write || write.outcome === 'refused' || ɵjson.own(load?.covers ?? {}, name) === write.stamp;
  return isOver ? ɵjson.own(load?.values ?? {}, name) : (write.value ?? undefined);
}

/** The writes that wait for the backend, oldest first. */
export function queueOf({ writes }: Ledger): [name: string, write: Write][] {
  return Object.entries(writes)
    .filter(([, { outcome }]) => !outcome)
    .sort(([, a], [, b]) => a.stamp - b.stamp);
}

/** A stamp above all in the ledger. Its last three digits keep apart tabs that write at once. */
export function nextStamp({ writes, load }: Ledger, now: number, random: number): number {
  const highest = Object.values(writes).reduce(
    (max, { stamp }) => Math.max(max, stamp),
    load?.stamp ?? 0,
  );
  return (
    Math.max(Math.floor(now), Math.floor(highest / 1000) + 1) * 1000 + Math.floor(random * 1000)
  );
}

/** Checks a ledger from storage or another tab, and freezes its values. Throws if it is none. */
export function readLedger(data: unknown): Ledger {
  const { writes, load } = data as Ledger;
  const parts = [...Object.values(writes), ...(load ? [load] : [])];
  // No later write could get a stamp above one that is too large to count on from.
  const isWhole =
    parts.every(({ stamp }) => Number.isFinite(stamp) && stamp < 1e18) &&
    Object.values(writes).every(({ device }) => typeof device === 'string');
  if (!isWhole || (load && !ɵjson.isRecord(load.covers))) throw new TypeError();
  const frozen = (values: ConfigValues): ConfigValues => ɵjson.toSnapshot({ values }).values;
  const entries = Object.entries(writes).map(([name, write]) => [
    name,
    { ...write, ...frozen({ value: write.value }) },
  ]);
  return {
    writes: Object.fromEntries(entries) as Ledger['writes'],
    ...(load && { load: { ...load, values: frozen(load.values) } }),
  };
}
