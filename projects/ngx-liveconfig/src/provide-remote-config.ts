import {
  EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
} from '@angular/core';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { CONFIG_OPTIONS, RemoteConfig } from './remote-config';
import { RemoteConfigFeature } from './remote-config-feature';

/**
 * Provides `RemoteConfig` and starts it, without holding up the bootstrap.
 * `options` may be a function, which can call `inject()`.
 *
 * @example
 * ```ts
 * provideRemoteConfig({ source: httpSource('/config.json'), keys }, withPersistence())
 * ```
 */
export function provideRemoteConfig(
  options: ConfigOptions | (() => ConfigOptions),
  ...features: readonly RemoteConfigFeature[]
): EnvironmentProviders {
  return makeEnvironmentProviders([
    RemoteConfig,
    {
      provide: CONFIG_OPTIONS,
      useFactory: () =>
        features.reduce<ConfigOptions>(
          (merged, feature) => {
            const added = feature.configure?.(merged);
            const plugins = [...(merged.plugins ?? []), ...(added?.plugins ?? [])];
            return { ...merged, ...added, plugins };
          },
          typeof options === 'function' ? options() : options,
        ),
    },
    provideEnvironmentInitializer(() => void inject(RemoteConfig).start()),
    ...features.flatMap((feature) => feature.providers ?? []),
  ]);
}
