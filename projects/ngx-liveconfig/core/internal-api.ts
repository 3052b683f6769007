import {
  activateFirstValues,
  GateForcing,
  IS_CONFIG_REQUEST,
  missingFeature,
  SERVICES,
  watchAppErrors,
} from './client/feature-support';
import { addressOf } from './io/address';
import { askSource } from './io/ask-source';
import { createFetcher } from './io/fetcher';
import { readRetryAfter, requestJson } from './io/request-json';
import { derive } from './keys/derived-keys';
import { resolveKey } from './keys/resolve-key';
import { percentileOf } from './keys/rollout';
import { toRaw } from './keys/to-raw';
import { messageOf } from './model/config-error';
import { assertPayloadSize, toSnapshot } from './model/config-snapshot';
import { hashJson, isEqual, isRecord, own, valueAt } from './model/json-value';
import { loadDiagnosis, parseJson, readJson } from './model/read-json';
import { backoffDelay, isLater, timeLeft } from './model/timing';
import { handIn, perClient } from './sources/source-plugins';
import { NOT_FETCHED } from './state/fetch-state';
import { changedNames, toEarlier, withImmediate } from './state/layers';
import { fillsIn, placeOf, recordName } from './state/owner';
import { heldOff } from './state/transitions';

export type { ConfigClient, LayerName } from './client/config-client';
export type { ConfigContext, NamedVersion } from './model/config-context';
export type { ConfigOptions } from './client/config-options';
export type { ConfigLogger, ConfigScheduler } from './io/runtime';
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
export type { ForcedGateState } from './client/feature-support';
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
export type { ChannelRequest, ConfigChannel } from './model/config-source';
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
export { flagList } from './sources/flag-list';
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

// For the library's own entry points. As in Angular, names with this prefix are no public API.
export { Engine as ɵEngine } from './client/engine';

// These are in no group, so that an app pays only for those that its features use.
export { openSharedRecord as ɵopenSharedRecord } from './io/shared-record';
export { hasNewerFormat as ɵhasNewerFormat } from './io/stored-record';
export { openTabLink as ɵopenTabLink } from './io/tab-link';
export { toTime as ɵtoTime } from './keys/format-keys';
export {
  nextStepOf as ɵnextStepOf,
  parentsOf as ɵparentsOf,
  shareOf as ɵshareOf,
} from './keys/inspection';
export { toShare as ɵtoShare, toSteps as ɵtoSteps } from './keys/rollout';
export { respeltNumbers as ɵrespeltNumbers } from './model/respelt-numbers';
export { mergeConnections as ɵmergeConnections } from './realtime/merge-connections';
export {
  type Membership as ɵMembership,
  membershipOf as ɵmembershipOf,
} from './sources/combined/membership';
export { versionsIn as ɵversionsIn } from './sources/source-plugins';
export { pickText as ɵpickText } from './updates/localized-text';
export { toPolicyObject as ɵtoPolicyObject } from './updates/update-policy';

// A bundler keeps or drops a group whole. The first two hold only what the client has anyway.

/** Reading and comparing JSON. */
export const ɵjson = {
  assertPayloadSize,
  changedNames,
  hashJson,
  isEqual,
  isRecord,
  loadDiagnosis,
  messageOf,
  own,
  parseJson,
  readJson,
  toEarlier,
  toSnapshot,
  valueAt,
  withImmediate,
};

/** Requests, records and their timing. */
export const ɵio = {
  addressOf,
  askSource,
  backoffDelay,
  createFetcher,
  fillsIn,
  handIn,
  heldOff,
  isLater,
  NOT_FETCHED,
  perClient,
  placeOf,
  readRetryAfter,
  recordName,
  requestJson,
  timeLeft,
};

/** Decoding and encoding, as keys do it. */
export const ɵkeys = { derive, percentileOf, resolveKey, toRaw };

/** What features in different entry points share. */
export const ɵfeatures = {
  activateFirstValues,
  GateForcing,
  IS_CONFIG_REQUEST,
  missingFeature,
  SERVICES,
  watchAppErrors,
};
