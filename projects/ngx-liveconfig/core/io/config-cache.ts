import { isEqual } from '../model/json-value';
import { Runtime } from './runtime';
import { ConfigSnapshot, toSnapshot } from '../model/config-snapshot';
import { isLater } from '../model/timing';
import { Layers, toEarlier } from '../state/layers';

/** How the fetched layer relates to the backend. */
export interface SyncState {
  /** When the backend last sent or confirmed it. */
  readonly at: number;
  /** When the request for it began, if this tab knows. It orders the writes of tabs. */
  readonly askedAt?: number;
  readonly marker?: string;
  /** The hash of the context that it was fetched for. */
  readonly context: number;
}

/** The config record. */
export interface CachedConfig {
  /** Whose values these are, if the source answers per context. */
  readonly owner?: string;
  readonly sync: SyncState;
  readonly layers: Layers;
}

interface ConfigRecord extends Omit<CachedConfig, 'layers'> {
  readonly fetched: ConfigSnapshot;
  /** Left out when it is the fetched layer, which halves the usual record. */
  readonly active?: ConfigSnapshot;
  readonly earlier: Layers['earlier'];
}

/** The config record in storage. */
export interface ConfigCache {
  readonly loaded: Promise<void>;
  readonly hasAnswered: () => boolean;
  readonly save: (config?: CachedConfig) => void;
}

function fromRecord({ owner, sync, fetched, active, earlier }: ConfigRecord): CachedConfig {
  if (!Number.isFinite(sync.at)) throw new TypeError();
  const snapshot = toSnapshot(fetched, fetched.receivedAt);
  return {
    owner,
    sync,
    layers: {
      fetched: snapshot,
      active: active ? toSnapshot(active, active.receivedAt) : snapshot,
      earlier: toEarlier(earlier),
    },
  };
}

export function openConfigCache(
  runtime: Runtime,
  onConfig: (config: CachedConfig) => void,
): ConfigCache {
  const record = runtime.openRecord('config', (data) => onConfig(fromRecord(data as ConfigRecord)));
  return {
    ...record,
    save(config) {
      if (!config) return record.save(undefined);
      const { owner, sync, layers } = config;
      const active = isEqual(layers.active, layers.fetched) ? undefined : layers.active;
      record.save({ owner, sync, ...layers, active }, (data) => {
        const theirs = data as ConfigRecord;
        return (
          isLater(theirs.sync.askedAt, sync.askedAt ?? sync.at, runtime.now()) &&
          !isEqual(theirs.fetched.values, layers.fetched.values)
        );
      });
    },
  };
}
