import { ɵEngine, ɵio } from 'ngx-liveconfig/internal';

/** A record that holds config values, and so belongs to a user as they do. */
export interface OwnedRecord<T> {
  /** The data, unless it is another user's. */
  readonly get: () => T | undefined;
  readonly set: (data: T | undefined) => void;
}

/** Opens the owner's record, and removes it when the user changes. `read` checks stored data. */
export function openOwnedRecord<T>(
  engine: ɵEngine,
  name: string,
  read: (stored: T) => T,
): OwnedRecord<T> {
  let { owner } = engine.state();
  let held: { readonly owner?: string; readonly data: T } | undefined;
  let isWritten = false;
  /** An adopted record that names no user goes to the first one whom the app names. */
  let isUnowned = false;
  let record = open();

  function open(): ReturnType<ɵEngine['openRecord']> {
    const place = ɵio.placeOf(owner);
    const onData = (stored: unknown, isAdopted: boolean): void => {
      const { owner: user, data } = stored as NonNullable<typeof held>;
      // What this launch has written is newer than what slow storage answers.
      if (isWritten || place !== ɵio.placeOf(owner)) return;
      held = { owner: user, data: read(data) };
      isUnowned = isAdopted && user === undefined;
      engine.publishSoon();
    };
    return engine.openRecord(name, onData, owner);
  }

  function write(data: T | undefined): void {
    const next = (held = data === undefined ? undefined : { owner: owner.user, data });
    isWritten = true;
    isUnowned = false;
    record.save(() => next);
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
    if (held && held.owner !== owner.user && (context.id || held.owner === last.user))
      write(undefined);
  }

  engine.changes$.subscribe(follow);
  return {
    get: () => (follow(), held?.owner === owner.user ? held?.data : undefined),
    set: (data) => (follow(), write(data)),
  };
}
