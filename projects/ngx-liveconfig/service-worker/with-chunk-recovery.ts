import { inject, provideEnvironmentInitializer } from '@angular/core';
import { RemoteConfigFeature } from 'ngx-liveconfig';
import { Recovery } from './recovery';

/**
 * Reloads once, to the intended URL, when the chunk of a lazy route or a `@defer` block is gone
 * after a deploy. It needs neither a service worker nor the update gate. `withServiceWorker()`
 * includes it. It does not see a failed preload, or an error that `withNavigationErrorHandler`
 * turns into a redirect.
 */
export function withChunkRecovery(): RemoteConfigFeature {
  return { ɵproviders: [Recovery, provideEnvironmentInitializer(() => void inject(Recovery))] };
}
