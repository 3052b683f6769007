export { RcIf } from './directives/rc-if';
export { RcValue, type RcValueContext } from './directives/rc-value';
export type { ExperimentsOptions, ExperimentState, Exposure } from './experiments/experiment-types';
export { Experiments, withExperiments } from './experiments/experiments';
export { injectVariant } from './experiments/inject-variant';
export { RcVariant } from './experiments/rc-variant';
export { withBlockingStartup } from './features/with-blocking-startup';
export { type HttpClientFeatureOptions, withHttpClient } from './features/with-http-client';
export { injectConfig } from './inject-config';
export {
  ConfigOverrides,
  type OverridesOptions,
  withOverrides,
} from './overrides/config-overrides';
export { type PollingOptions, withPolling } from './polling/with-polling';
export { provideRemoteConfig } from './provide-remote-config';
export { type RealtimeOptions, withRealtime } from './realtime/with-realtime';
export { RemoteConfig } from './remote-config';
export type { RemoteConfigFeature } from './remote-config-feature';
export {
  createServerCache,
  type ServerCache,
  type ServerCacheOptions,
} from './server/server-cache';
export { type TransferStateOptions, withTransferState } from './server/with-transfer-state';
export { ConfigPin, withPinning } from './steady/config-pin';
export { ConfigRollback, withRollback } from './steady/config-rollback';
export { CrashGuard, withCrashGuard } from './steady/crash-guard';
export type { CrashGuardOptions } from './steady/launch';
export { holdActivation } from './steady/hold-activation';
export { withActivationWhenHidden } from './steady/with-activation-when-hidden';

// So that a first use needs one import.
export {
  allOf,
  anyOf,
  booleanKey,
  bytesKey,
  colorKey,
  ConfigError,
  customKey,
  dateKey,
  derivedKey,
  enumKey,
  httpSource,
  integerKey,
  jsonKey,
  listKey,
  not,
  numberKey,
  sseChannel,
  stringKey,
  urlKey,
} from 'ngx-liveconfig/core';

// For the library's own entry points. As in Angular, names with this prefix are not public API.
export { CONFIG_HOST as ɵCONFIG_HOST } from './config-host';
export { activateFirstValues as ɵactivateFirstValues } from './steady/with-activation-when-hidden';
export { IS_CONFIG_REQUEST as ɵIS_CONFIG_REQUEST } from './features/with-http-client';
export { missingFeature as ɵmissingFeature } from './missing-feature';
export { watchAppErrors as ɵwatchAppErrors } from './watch-app-errors';
