import { createEnvironmentInjector } from '@angular/core';
import { booleanKey, httpSource, provideRemoteConfig } from 'ngx-liveconfig';
import { RemoteConfig, RemoteConfigFeature } from 'ngx-liveconfig';
import { ConfigKey, ConfigStorage } from 'ngx-liveconfig/core';
import { withPersistence } from 'ngx-liveconfig/persistence';
import { Sdk } from './sdk';

function liveconfig(
  storage: () => ConfigStorage | undefined,
  ...features: RemoteConfigFeature[]
): Sdk<ConfigKey<boolean>> {
  return (names, app) => {
    // Declaring the keys is work that the others do not have, so it is timed too.
    const keys = names.map((name) => booleanKey(name, false));
    const options = { source: httpSource('/config.json'), keys, storage: storage() };
    const providers = [provideRemoteConfig(options, ...features)];
    const config = createEnvironmentInjector(providers, app).get(RemoteConfig);
    const ready = () => config.ready;
    return { flags: keys, read: (key) => config.get(key), cached: ready, fetched: ready };
  };
}

export const onLocalStorage = liveconfig(() => localStorage);
export const persistent = liveconfig(() => undefined, withPersistence());
