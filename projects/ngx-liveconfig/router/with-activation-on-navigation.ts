import { DestroyRef, inject, provideEnvironmentInitializer } from '@angular/core';
import { NavigationStart, Router } from '@angular/router';
import { RemoteConfig, RemoteConfigFeature } from 'ngx-liveconfig';
import { ɵfeatures } from 'ngx-liveconfig/internal';

function activateOnNavigation(): void {
  const config = inject(RemoteConfig);
  const subscription = inject(Router).events.subscribe((event) => {
    if (event instanceof NavigationStart) config.activate();
  });
  inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
}

/**
 * Lets fetched values wait until the next navigation starts, so that a page never changes under
 * its user. This replaces the `activation` option.
 */
export function withActivationOnNavigation(): RemoteConfigFeature {
  return {
    ɵconfigure: () => ({ activation: 'manual' }),
    ɵplugin: ɵfeatures.activateFirstValues,
    ɵproviders: [provideEnvironmentInitializer(activateOnNavigation)],
  };
}
