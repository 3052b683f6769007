import {
  DestroyRef,
  inject,
  InjectionToken,
  NgZone,
  Signal,
  signal,
  untracked,
} from '@angular/core';
import { ConfigOptions, ConfigStatus, ɵConfigHost, ɵcreateConfigHost } from 'ngx-liveconfig/core';
import { RemoteConfigFeature } from './remote-config-feature';

/** The client of an injector, with the state that signals are made from. */
export interface AngularHost extends ɵConfigHost {
  readonly features: readonly RemoteConfigFeature[];
  /** One signal stands behind every value, so that all of them change in the same instant. */
  readonly revision: Signal<unknown>;
  readonly statusSignal: Signal<ConfigStatus>;
}

export const CONFIG_HOST = new InjectionToken<AngularHost>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'CONFIG_HOST' : '',
);

export function createHost(
  given: ConfigOptions,
  features: readonly RemoteConfigFeature[],
): AngularHost {
  const zone = inject(NgZone);
  const options = features.reduce(
    (merged, feature) => ({ ...merged, ...feature.ɵconfigure?.(merged) }),
    given,
  );
  // Timers inside the zone would keep the app unstable; notifications outside it would not repaint.
  const outside = <T>(step: () => T): T => zone.runOutsideAngular(step);
  const inside = <T>(notify: () => T): T =>
    zone.run(() =>
      untracked(() => {
        // Signals come first, so that a subscriber who reads one finds it up to date.
        revision.set(host.store.reader.revision());
        statusSignal.set(host.status());
        return notify();
      }),
    );
  const host = outside(() => ɵcreateConfigHost(options, outside, inside));
  const revision = signal(0);
  const statusSignal = signal(host.status());
  inject(DestroyRef).onDestroy(host.client.destroy);
  return Object.assign(host, { features, revision, statusSignal: statusSignal.asReadonly() });
}
