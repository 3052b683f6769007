import { EnvironmentProviders, Provider } from '@angular/core';
import { ConfigOptions, ɵConfigHost } from 'ngx-liveconfig/core';

/** What a `with…()` function returns, for {@link provideRemoteConfig}. */
export interface RemoteConfigFeature {
  /** Providers to add beside those of `RemoteConfig`. */
  readonly providers?: readonly (Provider | EnvironmentProviders)[];
  /** Gives options to lay over the app's. It may call `inject()`. */
  readonly configure?: (options: ConfigOptions) => Partial<ConfigOptions>;
  /** For the library's own features: runs before the cache is read, and may call `inject()`. */
  readonly ɵattach?: (host: ɵConfigHost) => void;
}
