import { inject, provideAppInitializer } from '@angular/core';
import { RemoteConfig } from './remote-config';
import { RemoteConfigFeature } from './remote-config-feature';

/** Holds up the bootstrap until `ready`, which is `readyTimeout` at most. */
export function withBlockingStartup(): RemoteConfigFeature {
  return { ɵproviders: [provideAppInitializer(() => inject(RemoteConfig).ready)] };
}
