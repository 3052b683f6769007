import { ConfigContext } from '../model/config-context';
import { ConfigSnapshot } from '../model/config-snapshot';
import { ConfigStatus } from '../model/config-status';
import { FetchState } from './fetch-state';
import { KeyRules, Layers } from './layers';
import { Owner } from './owner';

/** What the source last said about the fetched layer. */
export interface SyncState {
  /** When the backend last sent or confirmed it. */
  readonly at: number;
  /** When the request for it began, if this tab knows. It orders the writes of tabs. */
  readonly askedAt?: number;
  readonly marker?: string;
  /** The hash of the context that it was fetched for. 0 matches none. */
  readonly context: number;
  readonly sequence?: number;
  /** Since when the backend has answered with something older. */
  readonly doubtedAt?: number;
}

/** What storage holds. */
export interface CachedConfig extends Layers, Pick<Owner, 'user'> {
  readonly sync: SyncState;
}

/** A snapshot on its way into the fetched layer. */
export interface Answer {
  readonly snapshot: ConfigSnapshot;
  readonly sync: SyncState;
  /** `local` values are made from what a source holds, and count as cached until it has answered. */
  readonly from?: 'request' | 'local';
  /** Given for values that are on the page already, which pass the policy and every hold. */
  readonly earlier?: Layers['earlier'];
}

/** Who is asking, and whose values that makes them. */
export interface Identity {
  readonly context: ConfigContext;
  readonly installationId: string;
  readonly owner: Owner;
}

/** All that a client knows. It is never changed, only replaced. */
export interface ConfigState extends Identity, Layers {
  /** Undefined until there is a fetched layer. */
  readonly sync?: SyncState;
  readonly origin: ConfigStatus['origin'];
  /** What the last activation that changed a value replaced. */
  readonly replaced?: ConfigSnapshot;
  /** Whether a hold has kept the last activation waiting. */
  readonly isDeferred?: boolean;
  /** The steps of ramps from this time on wait for an activation, as fetched values do. */
  readonly stepsWaitFrom?: number;
  /** What storage held, if that is this owner's or for a user whom the app may be about to name. */
  readonly cached?: CachedConfig;
  readonly requests: FetchState;
  /** Whether the backend has answered in this launch. */
  readonly isConfirmed?: boolean;
  /** True from a change of owner until the wait for the new one's values is over. */
  readonly isSwitching?: boolean;
  /** While true, the cache is not read and no request goes out. */
  readonly isSuspended?: boolean;
  readonly startupDuration?: number;
  readonly lateSuccess?: boolean;
}

/** What transitions need to know of the options, the keys and the plugins. */
export interface Rules extends KeyRules {
  readonly activation: 'immediate' | 'manual' | 'next-launch';
  /** Whether answers for different contexts are different documents, with no order among them. */
  readonly ordersPerContext?: boolean;
  readonly isHeld: (fetched: ConfigSnapshot) => boolean;
  /** The keys that read different values in two snapshots, because a plugin stands in for them. */
  readonly changedStandIns?: (from: ConfigSnapshot, to: ConfigSnapshot) => readonly string[];
}

/** Something that has happened, as the change that it makes to any state. */
export type Transition = (state: ConfigState, rules: Rules) => ConfigState;
