export { RcIf } from './client/directives/rc-if';
export { RcValue, type RcValueContext } from './client/directives/rc-value';
export type {
  ExperimentsOptions,
  ExperimentState,
  Exposure,
} from './features/experiments/experiment-types';
export { Experiments, withExperiments } from './features/experiments/experiments';
export { injectVariant } from './features/experiments/inject-variant';
export { RcVariant } from './features/experiments/rc-variant';
export { withBlockingStartup } from './client/with-blocking-startup';
export { isConfigRequest } from './features/http/is-config-request';
export { type HttpClientFeatureOptions, withHttpClient } from './features/http/with-http-client';
export { injectConfig } from './client/inject-config';
export {
  ConfigOverrides,
  type OverridesOptions,
  withOverrides,
} from './features/overrides/config-overrides';
export { type PollingOptions, withPolling } from './features/live/polling/with-polling';
export { provideRemoteConfig } from './client/provide-remote-config';
export { type RealtimeOptions, withRealtime } from './features/live/realtime/with-realtime';
export { RemoteConfig } from './client/remote-config';
export type { RemoteConfigFeature } from './client/remote-config-feature';
export {
  createServerCache,
  type ServerCache,
  type ServerCacheOptions,
} from './features/server/server-cache';
export {
  type TransferStateOptions,
  withTransferState,
} from './features/server/with-transfer-state';
export { ConfigPin, withPinning } from './features/steady/config-pin';
export { ConfigRollback, withRollback } from './features/steady/config-rollback';
export { CrashGuard, withCrashGuard } from './features/steady/crash-guard';
export type { CrashGuardOptions } from './features/steady/launch';
export { holdActivation } from './features/steady/hold-activation';
export { withActivationWhenHidden } from './features/steady/with-activation-when-hidden';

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
  flagList,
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

// What the functions of this entry point take and return.
export type {
  BytesKeyOptions,
  ChannelRequest,
  ConfigChannel,
  ConfigClient,
  ConfigContext,
  ConfigDetails,
  ConfigErrorCode,
  ConfigErrorDetails,
  ConfigEvent,
  ConfigKey,
  ConfigKeyType,
  ConfigLogger,
  ConfigOptions,
  ConfigScheduler,
  ConfigSnapshot,
  ConfigSource,
  ConfigStatus,
  ConfigStorage,
  ConfigValues,
  ConnectionState,
  DateKeyOptions,
  DerivedKey,
  ExperimentAssignment,
  FetchFunction,
  FetchResult,
  FlagKey,
  HttpSourceOptions,
  KeyOptions,
  KeyValue,
  KeyWithDefault,
  LayerName,
  LengthKeyOptions,
  NamedVersion,
  NumberKeyOptions,
  ReadableKey,
  SourceHeaders,
  SourceRequest,
  SourceResult,
  SourceSnapshot,
  SourceStatus,
  SseChannelOptions,
  SseMessage,
  StandardResult,
  StandardSchema,
  UrlKeyOptions,
} from 'ngx-liveconfig/core';
