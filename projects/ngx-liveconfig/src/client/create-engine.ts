import { DOCUMENT } from '@angular/common';
import { DestroyRef, inject, NgZone, Signal, signal, untracked } from '@angular/core';
import { ConfigOptions, ConfigStatus, ɵEngine } from 'ngx-liveconfig/internal';
import { RemoteConfigFeature } from './remote-config-feature';

/** The engine of an injector, with what `RemoteConfig` is made from. */
export interface AngularEngine extends ɵEngine {
  readonly features: readonly RemoteConfigFeature[];
  readonly statusSignal: Signal<ConfigStatus>;
}

export function createEngine(
  given: ConfigOptions,
  features: readonly RemoteConfigFeature[],
): AngularEngine {
  const zone = inject(NgZone);
  const options = features.reduce(
    (merged, feature) => ({ ...merged, ...feature.ɵconfigure?.(merged) }),
    given,
  );
  // One signal stands behind every value, so that all of them change in the same instant.
  const revision = signal(0);
  const setup: ɵEngine['setup'] = {
    document: inject(DOCUMENT),
    track: revision,
    // Timers inside the zone would keep the app unstable; notifications outside it would not repaint.
    aroundTimers: (step) => zone.runOutsideAngular(step),
    aroundNotifications: (notify) =>
      zone.run(() =>
        untracked(() => {
          // Signals come first, so that a subscriber who reads one finds it up to date.
          revision.set(engine.reader.revision());
          statusSignal.set(engine.status());
          return notify();
        }),
      ),
  };
  const engine = zone.runOutsideAngular(() => new ɵEngine(options, setup));
  const statusSignal = signal(engine.status());
  inject(DestroyRef).onDestroy(engine.client.destroy);
  return Object.assign(engine, { features, statusSignal: statusSignal.asReadonly() });
}
