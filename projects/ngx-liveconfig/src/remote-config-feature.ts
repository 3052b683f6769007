import { EnvironmentProviders, Provider } from '@angular/core';
import { ConfigOptions } from 'ngx-liveconfig/core';

/** What a `with…()` function returns, for {@link provideRemoteConfig}. */
export interface RemoteConfigFeature {
  /** Providers to add beside those of `RemoteConfig`. */
  readonly providers?: readonly (Provider | EnvironmentProviders)[];
  /** Gives options to lay over the app's; its `plugins` are added. It may call `inject()`. */
  readonly configure?: (options: ConfigOptions) => Partial<ConfigOptions>;
}
