export type { ConfigClient, LayerName } from './client/config-client';
export type { ConfigContext, NamedVersion } from './model/config-context';
export type { ConfigLogger, ConfigOptions, ConfigScheduler } from './client/config-options';
export type { ConfigSnapshot } from './model/config-snapshot';
export type {
  ConfigDetails,
  ConfigEvent,
  ConfigStatus,
  ConnectionState,
  FetchResult,
  SourceStatus,
} from './model/config-status';
export { createConfigClient } from './client/create-config-client';
export type { ForcedGateState } from './client/host-tools';
export { ConfigError, type ConfigErrorCode, type ConfigErrorDetails } from './model/config-error';
export type { ConfigValues } from './model/json-value';
export type {
  ConfigKey,
  DerivedKey,
  KeyOptions,
  ConfigKeyType,
  KeyValue,
  KeyWithDefault,
  ReadableKey,
} from './keys/config-key';
export { allOf, anyOf, derivedKey, type FlagKey, not } from './keys/derived-keys';
export {
  bytesKey,
  type BytesKeyOptions,
  colorKey,
  dateKey,
  type DateKeyOptions,
  listKey,
  urlKey,
  type UrlKeyOptions,
} from './keys/format-keys';
export { customKey, jsonKey, type StandardResult, type StandardSchema } from './keys/json-key';
export {
  booleanKey,
  enumKey,
  integerKey,
  type LengthKeyOptions,
  numberKey,
  type NumberKeyOptions,
  stringKey,
} from './keys/primitive-keys';
export type { ChannelRequest, ConfigChannel } from './realtime/config-channel';
export { markStoredConfigStale } from './realtime/mark-stored-stale';
export { sseChannel, type SseChannelOptions } from './realtime/sse-channel';
export type { SseMessage } from './realtime/sse-parser';
export { combineSources } from './sources/combined/combine-sources';
export type { TimedSource } from './sources/combined/open-member';
export type { CombineOptions, SourceRoute } from './sources/combined/routes';
export type {
  ConfigSource,
  ExperimentAssignment,
  FetchFunction,
  SourceRequest,
  SourceResult,
  SourceSnapshot,
} from './model/config-source';
export { httpSource, type HttpSourceOptions, type SourceHeaders } from './sources/http-source';
export { observableSource } from './sources/observable-source';
export type { ConfigStorage } from './model/config-storage';
export { compareVersions } from './updates/compare-versions';
export {
  decideUpdate,
  type MaintenanceNotice,
  type UpdateDecision,
  type UpdateKind,
  type UpdateSituation,
} from './updates/decide-update';
export type { LocalizedText } from './updates/localized-text';
export type { PolicyIssue, UpdatePolicy } from './updates/update-policy';

// For the library's own entry points. As in Angular, names with this prefix are not public API.
export type { ConfigHost as ɵConfigHost } from './client/config-host';
export { createConfigHost as ɵcreateConfigHost } from './client/create-config-host';
export { assertPayloadSize as ɵassertPayloadSize } from './model/config-snapshot';
export { isLater as ɵisLater, timeLeft as ɵtimeLeft } from './model/timing';
export {
  hashJson as ɵhashJson,
  isEqual as ɵisEqual,
  isRecord as ɵisRecord,
  own as ɵown,
} from './model/json-value';
export { toPolicyObject as ɵtoPolicyObject } from './updates/update-policy';
export { changedNames as ɵchangedNames, toEarlier as ɵtoEarlier } from './state/layers';
export { toSnapshot as ɵtoSnapshot } from './model/config-snapshot';
export { askSource as ɵaskSource } from './io/ask-source';
export { openConfigCache as ɵopenConfigCache } from './io/config-cache';
export { messageOf as ɵmessageOf } from './model/config-error';
export { parseJson as ɵparseJson, readJson as ɵreadJson } from './model/read-json';
export { derive as ɵderive } from './keys/derived-keys';
export { toTime as ɵtoTime } from './keys/format-keys';
export { backoffDelay as ɵbackoffDelay } from './model/timing';
export { openRecord as ɵopenRecord, recordName as ɵrecordName } from './io/stored-record';
export { requestJson as ɵrequestJson } from './io/request-json';
export { openLocalReceiver as ɵopenLocalReceiver } from './sources/local-receiver';
export { perClient as ɵperClient } from './sources/per-client';
export { wrap as ɵwrap } from './client/config-host';
export { toRaw as ɵtoRaw } from './keys/to-raw';
export { createFetcher as ɵcreateFetcher } from './io/fetcher';
export { resolveKey as ɵresolveKey } from './keys/resolve-key';
export { pickText as ɵpickText } from './updates/localized-text';
