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
}
