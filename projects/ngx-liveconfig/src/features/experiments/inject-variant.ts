import { assertInInjectionContext, computed, inject, Injector, Signal } from '@angular/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { Experiments } from './experiments';

/**
 * The user's variant of an experiment, or `undefined` outside it. Reading the signal is an exposure.
 * Call it in an injection context, or pass an injector.
 */
export function injectVariant(
  experiment: string,
  options?: { readonly injector?: Injector },
): Signal<string | undefined> {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !options?.injector) {
    assertInInjectionContext(injectVariant);
  }
  const injector = options?.injector ?? inject(Injector);
  const experiments = injector.get(Experiments);
  const { setup } = injector.get(ɵEngine);
  return computed(() => {
    setup.track?.();
    return experiments.variant(experiment);
  });
}
