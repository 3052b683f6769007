import type { Observable } from 'rxjs';
import { ConfigValues } from '../model/json-value';
import { SourceSnapshot } from '../model/config-source';

/** A state that a tool can put the update gate in. */
export type ForcedGateState =
  | 'maintenance'
  | 'maintenanceNotice'
  | 'forceUpdate'
  | 'optionalUpdate'
  | 'patchReady'
  | 'upToDate';

/** What features offer to devtools and tests, which then need not import them. */
export interface HostTools {
  /** `policy` is laid over the one that is made up for the state. `undefined` ends it. */
  readonly forceGate?: (state: ForcedGateState | undefined, policy?: object) => void;
  /** One for each `templateSource()`. */
  readonly templates?: readonly {
    /** Its name in a combination. */
    readonly sourceName?: string;
    /** Replays the last `{ compiled, resolved, variants }`, whose types `core` cannot import. */
    readonly evaluation$: Observable<object | undefined>;
    /** Its part of one of this client's snapshots. */
    readonly valuesIn: (snapshot: SourceSnapshot) => ConfigValues | undefined;
  }[];
}
