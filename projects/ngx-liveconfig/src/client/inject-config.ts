import { assertInInjectionContext, inject, Injector, Signal } from '@angular/core';
import { ReadableKey } from 'ngx-liveconfig/core';
import { RemoteConfig } from './remote-config';

/** A key's value as a signal. Call it in an injection context, or pass an injector. */
export function injectConfig<T>(
  key: ReadableKey<T>,
  options?: { readonly injector?: Injector },
): Signal<T> {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !options?.injector) {
    assertInInjectionContext(injectConfig);
  }
  return (options?.injector?.get(RemoteConfig) ?? inject(RemoteConfig)).signal(key);
}
