import { EnvironmentProviders, Provider } from '@angular/core';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';

/** What a `with…()` function returns, for {@link provideRemoteConfig}. Its members are internal. */
export interface RemoteConfigFeature {
  /** Providers to add beside those of `RemoteConfig`. */
  readonly ɵproviders?: readonly (Provider | EnvironmentProviders)[];
  /** Gives options to lay over the app's. It may call `inject()`. */
  readonly ɵconfigure?: (options: ConfigOptions) => Partial<ConfigOptions>;
  /** Runs before the cache is read, and may call `inject()`. */
  readonly ɵplugin?: ɵEngine['source']['ɵplugin'];
}
