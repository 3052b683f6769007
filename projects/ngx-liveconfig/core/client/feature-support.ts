import { Engine } from './engine';
import { ConfigError } from '../model/config-error';

/** A state that a tool can put the update gate in. */
export type ForcedGateState =
  | 'maintenance'
  | 'maintenanceNotice'
  | 'forceUpdate'
  | 'optionalUpdate'
  | 'patchReady'
  | 'upToDate';

/** The DI token by which devtools and tests force the gate without importing it. */
export abstract class GateForcing {
  /** `policy` is laid over the one that is made up for the state. `undefined` ends it. */
  abstract force(state: ForcedGateState | undefined, policy?: object): void;
}

/** DI tokens for the devtools and the gate. Importing the services would put their features into every app. */
export const SERVICES = {
  overrides: class {},
  experiments: class {},
  rollback: class {},
  pin: class {},
  /** Provided by what decides when the app polls, so that the update gate does not. */
  pace: class {},
};

/** The `HttpContextToken` of the config's own requests, whose failures are not the user's business. */
export const IS_CONFIG_REQUEST = { defaultValue: (): boolean => false };

/** Stands in for a service whose feature the app has not added. */
export function missingFeature(feature: string): never {
  throw new ConfigError('missing-provider', `Add ${feature}() to provideRemoteConfig().`);
}

/** While guards and templates wait for first values there is no page to keep steady. */
export function activateFirstValues({ client, status, state }: Engine): void {
  client.fetched$.subscribe(() => state().sync && status().loading && client.activate());
}

/**
 * Hears of every error that reaches the app's `ErrorHandler`, which still gets it. Angular has one
 * handler and no way to chain them, and providing another would displace the app's own.
 */
export function watchAppErrors(
  { lifetime }: Engine,
  handler: { handleError(error: unknown): void },
  listener: (error: unknown) => void,
): void {
  const handle = handler.handleError;
  handler.handleError = (error: unknown): void => {
    try {
      if (!lifetime.closed) listener(error);
    } finally {
      handle.call(handler, error);
    }
  };
}
