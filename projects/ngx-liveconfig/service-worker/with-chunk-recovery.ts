import { inject, provideEnvironmentInitializer } from '@angular/core';
import { RemoteConfigFeature } from 'ngx-liveconfig';
import { Recovery } from './recovery';

/**
 * Reloads once, to the intended URL, when a lazy route's chunk is gone after a deploy. It needs
 * neither a service worker nor the update gate. `withServiceWorker()` includes it.
 */
export function withChunkRecovery(): RemoteConfigFeature {
  return { ɵproviders: [Recovery, provideEnvironmentInitializer(() => void inject(Recovery))] };
}
