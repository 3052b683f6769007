import { computed, inject, Injectable, Signal, signal } from '@angular/core';
import { ConfigClient, ConfigError, ConfigStatus, ReadableKey } from 'ngx-liveconfig/core';
import { AngularHost, CONFIG_HOST } from './config-host';

function injectHost(): AngularHost {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !inject(CONFIG_HOST, { optional: true })) {
    throw new ConfigError(
      'missing-provider',
      'RemoteConfig is not set up. Add provideRemoteConfig({ source: httpSource("/config.json") }) ' +
        'to the providers of your application config or root NgModule. ' +
        'In a test, add provideRemoteConfigTesting() from ngx-liveconfig/testing.',
    );
  }
  return inject(CONFIG_HOST);
}

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
   -- The constructor copies the client's members, and a test checks that none is missing. */
export interface RemoteConfig extends ConfigClient {}

/** The app's config: every member of `ConfigClient`, and signals. See {@link provideRemoteConfig}. */
@Injectable({ providedIn: 'root' })
export class RemoteConfig {
  readonly #host = injectHost();

  /** Where the client stands. */
  readonly status: Signal<ConfigStatus> = this.#host.statusSignal;
  /** The names whose fetched value waits for activation. */
  readonly pendingKeys: Signal<readonly string[]>;

  constructor() {
    const host = this.#host;
    for (const feature of host.features) feature.ɵattach?.(host);
    Object.assign(this, host.client);
    host.sync.load();
    const pendingKeys = signal<readonly string[]>([]);
    host.client.pendingKeys$.subscribe(pendingKeys.set);
    this.pendingKeys = pendingKeys.asReadonly();
    host.publish();
  }

  /** The key's value as a signal. It needs no injection context and no clean-up. */
  signal<T>(key: ReadableKey<T>): Signal<T> {
    return computed(() => {
      this.#host.revision();
      return this.get(key);
    });
  }
}
