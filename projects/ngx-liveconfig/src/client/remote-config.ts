import { computed, inject, Injectable, Signal, signal } from '@angular/core';
import { ConfigClient, ConfigError, ConfigStatus, ReadableKey } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { AngularEngine } from './create-engine';

function injectEngine(): AngularEngine {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !inject(ɵEngine, { optional: true })) {
    throw new ConfigError(
      'missing-provider',
      'RemoteConfig is not set up. Add provideRemoteConfig({ source: httpSource("config.json") }) ' +
        'to the providers of your application config or root NgModule. ' +
        'In a test, add provideRemoteConfigTesting() from ngx-liveconfig/testing.',
    );
  }
  return inject(ɵEngine) as AngularEngine;
}

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
   -- The constructor copies the client's members, and a test checks that none is missing. */
export interface RemoteConfig extends Required<ConfigClient> {}

/** The app's config: every member of `ConfigClient`, and signals. See {@link provideRemoteConfig}. */
@Injectable({ providedIn: 'root' })
export class RemoteConfig {
  readonly #engine = injectEngine();

  /** Where the client stands. */
  readonly status: Signal<ConfigStatus> = this.#engine.statusSignal;
  /** The names whose fetched value waits for activation. */
  readonly pendingKeys: Signal<readonly string[]>;

  constructor() {
    const engine = this.#engine;
    for (const feature of engine.features) engine.use(feature.ɵplugin?.(engine));
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(engine.client));
    engine.load();
    const pendingKeys = signal<readonly string[]>([]);
    engine.client.pendingKeys$.subscribe(pendingKeys.set);
    this.pendingKeys = pendingKeys.asReadonly();
    engine.publish();
  }

  /** The key's value as a signal. It needs no injection context and no clean-up. */
  signal<T>(key: ReadableKey<T>): Signal<T> {
    return computed(() => {
      this.#engine.setup.track?.();
      return this.get(key);
    });
  }
}
