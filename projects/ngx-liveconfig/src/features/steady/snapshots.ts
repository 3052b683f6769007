import { ConfigSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';

/** Whether two snapshots differ in more than immediate keys, which nothing here holds back. */
export function differ({ reader }: ɵEngine, a: ConfigSnapshot, b: ConfigSnapshot): boolean {
  return ɵjson.changedNames(a.values, b.values).some((name) => !reader.immediateNames.has(name));
}

/** Checks a snapshot from storage. */
export function readSnapshot(stored: ConfigSnapshot): ConfigSnapshot {
  return ɵjson.toSnapshot(stored, stored.receivedAt);
}

/** After a hold has ended, makes the activation that it kept waiting. */
export function resumeActivation(engine: ɵEngine): void {
  if (engine.state().isDeferred && !engine.lifetime.closed) engine.client.activate();
  else engine.publish();
}
