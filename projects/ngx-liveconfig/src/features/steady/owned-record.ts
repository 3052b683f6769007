import { ɵEngine, ɵio, ɵjson, ɵopenSharedRecord } from 'ngx-liveconfig/internal';

/** A record that holds config values, and so belongs to a user as they do. */
export interface OwnedRecord<T> {
  /** The data, unless it is another user's. */
  readonly get: () => T | undefined;
  readonly set: (data: T | undefined) => void;
  /** Drops the data because its time is up. What another tab has stored since stays. */
  readonly expire: () => void;
}

interface Stored<T> {
  readonly owner?: string;
  readonly data: T;
}

/** Opens the owner's record, and removes it when the user changes. `read` checks stored data. */
export function openOwnedRecord<T>(
  engine: ɵEngine,
  name: string,
  read: (stored: T) => T,
): OwnedRecord<T> {
  let { owner } = engine.state();
  let held: Stored<T> | undefined;
  let isWritten = false;
  /** An adopted record that names no user goes to the first one whom the app names. */
  let isUnowned = false;
  let record = open();

  function open(): ReturnType<typeof ɵopenSharedRecord<Stored<T> | undefined>> {
    const place = ɵio.placeOf(owner);
    const onData = (given: unknown, isAdopted: boolean): Stored<T> => {
      const stored = given as Stored<T>;
      // What this launch has written is newer than what slow storage answers.
      if (isWritten || place !== ɵio.placeOf(owner)) return stored;
      held = { owner: stored.owner, data: read(stored.data) };
      isUnowned = isAdopted && stored.owner === undefined;
      engine.publishSoon();
      return stored;
    };
    return ɵopenSharedRecord<Stored<T> | undefined>(engine, {
      name,
      owner,
      empty: undefined,
      read: onData,
    });
  }

  function write(data: T | undefined, replaces?: (stored?: Stored<T>) => boolean): void {
    const next = (held = data === undefined ? undefined : { owner: owner.user, data });
    isWritten = true;
    isUnowned = false;
    record.edit((stored) => (!replaces || replaces(stored) ? next : stored));
  }

  function expire(): void {
    const known = record.value();
    write(undefined, (stored) => ɵjson.isEqual(stored, known));
  }

  /** Each access comes here first, as its caller may have heard of a new owner before this has. */
  function follow(): void {
    const [last, { context }] = [owner, ({ owner } = engine.state())];
    if (ɵio.placeOf(last) !== ɵio.placeOf(owner)) {
      held = undefined;
      isWritten = false;
      record = open();
    }
    if (held && isUnowned) held = { ...held, owner: owner.user };
    if (held && isUnowned && context.id) write(held.data);
    // An app that starts without an id may be about to name the user whose record this is.
    if (held && held.owner !== owner.user && (context.id || held.owner === last.user)) {
      const { user } = owner;
      write(undefined, (stored) => stored?.owner !== user);
    }
  }

  engine.changes$.subscribe(follow);
  return {
    get: () => (follow(), held?.owner === owner.user ? held?.data : undefined),
    set: (data) => (follow(), write(data)),
    expire: () => (follow(), expire()),
  };
}
