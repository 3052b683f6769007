import { ɵConfigHost } from 'ngx-liveconfig/core';

/** A record that holds config values, and so belongs to a user as they do. */
export interface OwnedRecord<T> {
  /** The data, unless it is another user's. */
  readonly get: () => T | undefined;
  readonly set: (data: T | undefined) => void;
}

/** Opens the record, and removes it when the user changes. `read` checks data from storage. */
export function openOwnedRecord<T>(
  host: ɵConfigHost,
  name: string,
  read: (stored: T) => T,
): OwnedRecord<T> {
  const { sync } = host;
  let held: { readonly owner?: string; readonly data: T } | undefined;
  let isWritten = false;
  let lastOwner = sync.owner();

  const record = host.openRecord(name, (stored) => {
    const { owner, data } = stored as NonNullable<typeof held>;
    // What this launch has written is newer than what slow storage answers.
    if (!isWritten) held = { owner, data: read(data) };
    host.publishSoon();
  });

  function set(data: T | undefined): void {
    isWritten = true;
    held = data === undefined ? undefined : { owner: sync.owner(), data };
    record.save(held);
  }

  host.changes$.subscribe(() => {
    const owner = sync.owner();
    // An app that starts without an id may be about to name the user whose record this is.
    if (held && held.owner !== owner && (sync.context().id || held.owner === lastOwner))
      set(undefined);
    lastOwner = owner;
  });

  return { get: () => (held?.owner === sync.owner() ? held?.data : undefined), set };
}
