import { ConfigError } from 'ngx-liveconfig/core';

/** Stands in for a service whose feature the app has not added. */
export function missingFeature(feature: string): never {
  throw new ConfigError('missing-provider', `Add ${feature}() to provideRemoteConfig().`);
}
