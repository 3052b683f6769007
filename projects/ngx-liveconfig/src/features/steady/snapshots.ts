import {
  ConfigEvent,
  ConfigSnapshot,
  ɵchangedNames,
  ɵConfigHost,
  ɵtoSnapshot,
} from 'ngx-liveconfig/core';

/** Whether two snapshots differ in more than immediate keys, which nothing here holds back. */
export function differ({ store }: ɵConfigHost, a: ConfigSnapshot, b: ConfigSnapshot): boolean {
  return ɵchangedNames(a.values, b.values).some((name) => !store.reader.immediateNames.has(name));
}

/** Checks a snapshot from storage. */
export function readSnapshot(stored: ConfigSnapshot): ConfigSnapshot {
  return ɵtoSnapshot(stored, stored.receivedAt);
}

/** Makes a snapshot the active one past every hold, and tells everyone. */
export function activateSnapshot(
  host: ɵConfigHost,
  target: ConfigSnapshot,
  ...events: ConfigEvent[]
): void {
  const activation = host.store.moveTo(target);
  host.sync.save();
  host.publish(...activation.events, ...events);
}

/** After a hold has ended, makes the activation that it kept waiting. */
export function resumeActivation(host: ɵConfigHost): void {
  if (host.store.isDeferred() && !host.lifetime.closed) host.client.activate();
  else host.publish();
}
