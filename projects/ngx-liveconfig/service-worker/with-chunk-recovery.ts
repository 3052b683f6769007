import { inject, provideEnvironmentInitializer } from '@angular/core';
import { RemoteConfigFeature } from 'ngx-liveconfig';
import { Recovery } from './recovery';

/**
 * Reloads once, to the intended URL, when the chunk of a lazy route or a `@defer` block is gone
 * after a deploy. It needs neither a service worker nor the update gate.
 * `withServiceWorker()` includes it.
 */
export function withChunkRecovery(): RemoteConfigFeature {
  return { ɵproviders: [Recovery, provideEnvironmentInitializer(() => void inject(Recovery))] };
}
