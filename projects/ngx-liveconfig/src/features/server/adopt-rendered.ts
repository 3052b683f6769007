import { ɵchangedNames, ɵConfigHost, ɵhashJson, ɵopenConfigCache } from 'ngx-liveconfig/core';
import { Rendered } from './handover';

/** Takes the rendered values as if this client had fetched them, unless its cache is newer. */
export function adoptRendered(host: ɵConfigHost, rendered: Rendered): void {
  const { client, sync, options, now } = host;
  const { activation, loadMode, maxCacheAge = Infinity } = options;
  const { snapshot, at, owner } = rendered;
  // The time is not clamped to the device's: each launch would then renew an old page's interval.
  let adopted = { at, context: owner ? rendered.context : ɵhashJson(sync.context()) };

  if (loadMode !== 'remote-only') {
    ɵopenConfigCache(host, (cached) => {
      const age = now() - cached.sync.at;
      const isNewer = cached.sync.at > adopted.at && age >= 0 && age <= maxCacheAge;
      // Slow storage may answer after a fetch or a change of user.
      const isCurrent = sync.owner() === owner && (sync.state() ?? adopted) === adopted;
      if (!isNewer || !isCurrent || cached.owner !== owner) return;
      const { fetched, active } = cached.layers;
      sync.receive(fetched, (adopted = cached.sync));
      // As at any launch, only the manual policy leaves stored values waiting.
      if (activation !== 'manual' || !ɵchangedNames(active.values, fetched.values).length) {
        client.activate();
      }
    });
  }
  if (!sync.state()) sync.receive(snapshot, adopted);
}
