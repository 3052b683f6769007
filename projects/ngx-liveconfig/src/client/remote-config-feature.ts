import { EnvironmentProviders, Provider, Type } from '@angular/core';
import { ConfigOptions, ɵConfigHost } from 'ngx-liveconfig/core';

/** What a `with…()` function returns, for {@link provideRemoteConfig}. Its members are internal. */
export interface RemoteConfigFeature {
  /** Providers to add beside those of `RemoteConfig`. */
  readonly ɵproviders?: readonly (Provider | EnvironmentProviders)[];
  /** Gives options to lay over the app's. It may call `inject()`. */
  readonly ɵconfigure?: (options: ConfigOptions) => Partial<ConfigOptions>;
  /** Runs before the cache is read, and may call `inject()`. */
  readonly ɵattach?: (host: ɵConfigHost) => void;
  /** Services by name, for the devtools. Importing one would put its feature into every app. */
  readonly ɵservices?: Readonly<Record<string, Type<unknown>>>;
}
