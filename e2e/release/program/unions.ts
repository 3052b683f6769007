import { ExperimentState } from 'ngx-liveconfig';
import {
  ConfigDetails,
  ConfigErrorCode,
  ConfigEvent,
  ConfigKeyType,
  ConfigStatus,
  ConnectionState,
  FetchResult,
  ForcedGateState,
  LayerName,
  UpdateKind,
} from 'ngx-liveconfig/core';
import { ErrorSeverity, ErrorSource } from 'ngx-liveconfig/errors';
import { PreferenceScope, PreferencesStatus } from 'ngx-liveconfig/preferences';
import { UpdateEvent, UpdateSurface } from 'ngx-liveconfig/updates';

/**
 * Takes exactly the members of a union. A user's exhaustive `switch` or `Record` stops compiling
 * when one is added, just as when one is removed.
 */
declare function all<Union>(): <Given extends Union>(
  members: Given[] & ([Union] extends [Given] ? unknown : { added: Exclude<Union, Given> }),
) => void;

all<ConfigErrorCode>()([
  'network',
  'timeout',
  'http-status',
  'source-failed',
  'invalid-encoding',
  'invalid-json',
  'invalid-payload',
  'limit-exceeded',
  'invalid-value',
  'invalid-template',
  'update-gate',
  'storage-failed',
  'storage-corrupt',
  'storage-newer',
  'duplicate-key',
  'invalid-option',
  'missing-provider',
  'destroyed',
]);
all<ConfigEvent['type']>()([
  'ready',
  'fetched',
  'fetch-failed',
  'connection-failed',
  'activated',
  'rolled-back',
  'key-issue',
  'source-issue',
  'preferences-failed',
  'storage-issue',
  'experiments-received',
  'variant-offered',
  'variant-expired',
  'variant-changing',
  'variant-changed',
  'exposure',
]);
all<ConfigKeyType>()([
  'boolean',
  'number',
  'integer',
  'string',
  'enum',
  'url',
  'color',
  'date',
  'bytes',
  'list',
  'json',
  'custom',
]);
all<ConfigStatus['origin']>()(['default', 'cached', 'remote']);
all<ConfigStatus['fetch']>()(['none', 'pending', 'success', 'failed']);
all<ConfigDetails<unknown>['source']>()(['override', 'remote', 'default']);
all<FetchResult['outcome']>()(['updated', 'unchanged', 'throttled', 'failed']);
all<ConnectionState>()(['connecting', 'open', 'reconnecting', 'offline', 'standby', 'closed']);
all<LayerName>()(['default', 'fetched', 'active']);
all<ExperimentState['state']>()([
  'enrolled',
  'outside',
  'offered',
  'expired',
  'declined',
  'forced',
]);
all<UpdateKind>()([
  'idle',
  'upToDate',
  'optionalUpdate',
  'forceUpdate',
  'maintenance',
  'patchReady',
]);
all<UpdateSurface>()([
  'maintenance',
  'forceUpdate',
  'optionalUpdate',
  'patchReady',
  'maintenanceNotice',
]);
all<Exclude<ForcedGateState, UpdateSurface>>()(['upToDate']);
all<UpdateEvent['type']>()([
  'shown',
  'dismissed',
  'update-tapped',
  'later-tapped',
  'snoozed',
  'skipped',
  'patch-applied',
]);
all<ErrorSeverity>()(['fatal', 'non-fatal', 'not-reported']);
all<ErrorSource>()(['uncaught', 'http', 'manual']);
all<PreferenceScope>()(['local', 'remote', 'volatile']);
all<PreferencesStatus['sync']>()(['synced', 'saving', 'retrying', 'offline', 'failed']);

export function describe(event: ConfigEvent): string | undefined {
  switch (event.type) {
    case 'ready':
      return event.status.origin;
    case 'fetched':
      return event.version ?? event.outcome;
    case 'activated':
      return event.version ?? event.names.join();
    case 'rolled-back':
      return event.from ?? event.to ?? event.reason;
    case 'key-issue':
      return event.name + event.error.code;
    case 'source-issue':
      return event.sourceName ?? event.error.code;
    case 'experiments-received':
      return event.result;
    case 'variant-offered':
    case 'variant-expired':
      return event.experiment + event.variant;
    case 'variant-changing':
    case 'variant-changed':
      return event.from ?? event.to ?? event.experiment;
    case 'exposure':
      return event.experiment + event.variant + event.userId;
    default:
      return event.error.code;
  }
}
