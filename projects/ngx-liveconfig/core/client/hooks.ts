import { Observable } from 'rxjs';
import { ReadableKey } from '../keys/config-key';
import { Candidate } from '../keys/resolve-key';
import { ConfigSnapshot } from '../model/config-snapshot';
import { ConfigDetails, ConfigStatus } from '../model/config-status';
import { ConfigValues } from '../model/json-value';
import { Answer } from '../state/config-state';
import { ConfigClient } from './config-client';

/** How a plugin takes part. A hook that gets a value gets that of the plugins before it. */
export interface Hooks {
  /** Offers raw values for a name, best first. Call `refresh()` when they change. */
  readonly candidates?: (name: string, below: readonly Candidate[]) => readonly Candidate[];
  /** Gives the raw values for a name's key, if they are not the ones that the snapshot holds. */
  readonly standIns?: (name: string, snapshot: ConfigSnapshot) => readonly unknown[] | undefined;
  /** Has the names that `getAll()` would not find in a layer. */
  readonly names?: () => ConfigValues;
  /** Sees the app read a key or a name. */
  readonly read?: (key: ReadableKey | string) => void;
  /** Returns true to keep a snapshot from being activated. */
  readonly hold?: (snapshot: ConfigSnapshot) => boolean;
  /** Passes an incoming snapshot on, replaces it, or drops it. */
  readonly inspect?: (answer: Answer) => Answer | undefined;
  /** Returns a time to cut a longer `Retry-After` short. */
  readonly maxRetryAfter?: () => number | undefined;
  /** Runs at the start. `ready` waits for what it returns. */
  readonly start?: () => unknown;
  /** Runs with `clearCache()`, which waits for what it returns. */
  readonly clear?: () => unknown;
  /** Stands in for start-up while the calling code holds up a request, and so cannot wait for one. */
  readonly startUp?: () => Pick<ConfigClient, 'ready' | 'status$'> | undefined;
  readonly status?: (status: ConfigStatus) => Partial<ConfigStatus> | undefined;
  readonly details?: (key: ReadableKey, details: ConfigDetails<unknown>) => ConfigDetails<unknown>;
  /** The markers and versions that the sources inside this one gave, for a stream to be compared. */
  readonly versions?: () => readonly (string | undefined)[];
  /** The templates that values are made from, for the devtools to explain. */
  readonly templates?: readonly {
    /** Its name in a combination. */
    readonly sourceName?: string;
    /** Replays the last `{ compiled, resolved, variants }`, whose types `core` cannot import. */
    readonly evaluation$: Observable<object | undefined>;
    /** Its part of one of the client's snapshots. */
    readonly valuesIn: (snapshot: ConfigSnapshot) => ConfigValues | undefined;
  }[];
}
