import { ConfigStorage } from '../model/config-storage';
import { freeze, isEqual } from '../model/json-value';
import { Owner } from '../state/owner';
import { Records } from './records';
import { Runtime } from './runtime';
import { StoredRecord } from './stored-record';

// A write is made again if it has failed, or if another tab's has crossed it.
const MAX_WRITES = 3;
const MAX_CHECK_DELAY = 1000;

/** A record that several tabs edit. */
export interface SharedRecord<T> extends Pick<StoredRecord, 'loaded' | 'hasAnswered'> {
  /** What storage held when it was last read, with the edits that it does not hold yet. */
  readonly value: () => T;
  /**
   * Changes the value at once, and storage after reading it again. `change` runs on each newer
   * value until storage holds its result, so it must be pure, and do nothing the second time.
   */
  readonly edit: (change: (value: T) => T) => void;
  /** Takes in what other tabs have stored, if storage can tell at once or `mayBeLate`. */
  readonly refresh: (mayBeLate?: boolean) => void;
}

/** What a shared record holds. A value of `undefined` removes the record. */
export interface SharedRecordOptions<T> {
  readonly name: string;
  readonly owner?: Owner;
  readonly empty: T;
  /** Checks stored data, and throws if it is unusable. */
  readonly read: (data: unknown, isAdopted: boolean) => T;
  /** Hears of changes that slow storage brings, and so never runs inside a call to the record. */
  readonly onLate?: () => void;
}

export function openSharedRecord<T>(
  engine: Runtime & Records & { readonly options: { readonly storage?: ConfigStorage } },
  { name, owner, empty, read, onLate }: SharedRecordOptions<T>,
): SharedRecord<T> {
  const hasMirror = !!engine.options.storage?.ɵmirror;
  const writing = new Set<StoredRecord>();
  let stored = empty;
  let value = empty;
  let edits: ((value: T) => T)[] = [];
  // Reads are numbered, since they may answer in any order.
  let lastBegun = 0;
  let lastAnswered = 0;
  let writes = 0;
  let depth = 0;
  /** A mirror's copy that the store behind it has shown to be out of date. */
  let outdated: T | undefined;

  /** The value is kept as JSON, so that it can be compared with what is read back. */
  const apply = (base: T, change: (value: T) => T): T =>
    freeze((JSON.parse(JSON.stringify({ next: change(base) })) as { next: T }).next);

  function inCall<R>(step: () => R): R {
    depth++;
    try {
      return step();
    } finally {
      depth--;
    }
  }

  function take(turn: number, found: T): void {
    if (turn < lastAnswered) return;
    lastAnswered = turn;
    stored = found;
    const next = edits.reduce(apply, found);
    if (isEqual(next, value)) return;
    value = next;
    if (!depth) onLate?.();
  }

  function write(record: StoredRecord, writesLeft: number, readAt = engine.now()): void {
    const check = (): void => void exchange(writesLeft - 1);
    record.save(
      () => (writes++, writing.add(record), value),
      () => {
        if (!writing.delete(record) || writing.size) return;
        if (isInstant) return check();
        // A tab that read before this write landed takes about as long to land its own.
        engine.after(Math.min(engine.now() - readAt, MAX_CHECK_DELAY), check);
      },
    );
  }

  /** Reads, and then writes the edits that storage lacks. */
  function exchange(writesLeft: number): StoredRecord {
    const turn = ++lastBegun;
    const readAt = engine.now();
    // A read that overlaps a write of this tab's does not show what will be left in storage.
    const quietAt = writing.size ? undefined : writes;
    const copies: T[] = [];
    let isDoubted = false;
    const onData = (data: unknown, isAdopted: boolean): void => {
      const found = read(data, isAdopted);
      if (!depth && copies.length) outdated = copies[copies.length - 1];
      copies.push(found);
      // Going back to that copy would make the store's answer news again at every read.
      isDoubted = depth > 0 && outdated !== undefined && isEqual(found, outdated);
      if (!isDoubted) take(turn, found);
    };
    const record = engine.openRecord(name, onData, owner);
    if (isDoubted)
      void record.loaded.then(() => isDoubted && take(turn, copies[copies.length - 1]));
    const settle = (): void => {
      if (record.isRead() && !copies.length) take(turn, empty);
      if (record.isRead() && quietAt === writes && isEqual(value, stored)) edits = [];
      if (edits.length && writesLeft) write(record, writesLeft, readAt);
    };
    if (record.isRead()) settle();
    else void record.loaded.then(settle);
    return record;
  }

  const first = inCall(() => exchange(0));
  const isInstant = first.hasAnswered() || hasMirror;

  return {
    loaded: first.loaded,
    hasAnswered: first.hasAnswered,
    value: () => value,
    refresh: (mayBeLate) => void ((isInstant || mayBeLate) && inCall(() => exchange(0))),
    edit(change) {
      edits.push(change);
      value = apply(value, change);
      inCall(() => {
        const isWaiting = !exchange(MAX_WRITES).isRead();
        // A mirror cannot vouch that a record is missing, and a reload may follow before the store
        // behind it has. Should the store have one after all, the read above merges it in.
        if (isWaiting && hasMirror && first.isRead() && stored === empty) write(first, MAX_WRITES);
      });
    },
  };
}
