import {
  EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
} from '@angular/core';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { createEngine } from './create-engine';
import { RemoteConfig } from './remote-config';
import { RemoteConfigFeature } from './remote-config-feature';

/**
 * Provides `RemoteConfig` and starts it, without holding up the bootstrap.
 * `options` may be a function, which can call `inject()`.
 *
 * @example
 * ```ts
 * provideRemoteConfig({ source: httpSource('config.json'), keys }, withPersistence())
 * ```
 */
export function provideRemoteConfig(
  options: ConfigOptions | (() => ConfigOptions),
  ...features: readonly RemoteConfigFeature[]
): EnvironmentProviders {
  return makeEnvironmentProviders([
    RemoteConfig,
    {
      provide: ɵEngine,
      useFactory: () => createEngine(typeof options === 'function' ? options() : options, features),
    },
    provideEnvironmentInitializer(() => void inject(RemoteConfig).start()),
    ...features.flatMap((feature) => feature.ɵproviders ?? []),
  ]);
}
