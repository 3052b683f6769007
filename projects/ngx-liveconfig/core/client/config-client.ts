import { Observable } from 'rxjs';
import { ConfigValues } from '../model/json-value';
import { ReadableKey } from '../keys/config-key';
import { ConfigContext } from '../model/config-context';
import { ConfigSnapshot } from '../model/config-snapshot';
import { ConfigDetails, ConfigEvent, ConfigStatus, FetchResult } from '../model/config-status';

/** One of the three layers. */
export type LayerName = 'default' | 'fetched' | 'active';

/** Holds the layers of one config. Reads are synchronous and never throw; promises never reject. */
export interface ConfigClient {
  /** The value now. */
  readonly get: <T>(key: ReadableKey<T>) => T;
  /** The value now, and then each real change. */
  readonly select: <T>(key: ReadableKey<T>) => Observable<T>;
  /** The value now, where it comes from, and what was wrong with a value that was passed over. */
  readonly details: <T>(key: ReadableKey<T>) => ConfigDetails<T>;
  /** The key's value in one layer, or `undefined` if that layer has no valid one. */
  readonly getFromLayer: <T>(key: ReadableKey<T>, layer: LayerName) => T | undefined;
  /** The value of a name known only at run time: decoded if a key has that name, else raw. */
  readonly getByName: (name: string) => unknown;
  /** Every value by name, as `getByName` gives it. */
  readonly getAll: () => ConfigValues;

  /** The keys' own defaults under the bundled ones. Replays. */
  readonly defaults$: Observable<ConfigSnapshot>;
  /** What the backend last sent. Replays. */
  readonly fetched$: Observable<ConfigSnapshot>;
  /** What the app reads. Replays. */
  readonly active$: Observable<ConfigSnapshot>;
  /** Where the client stands. Replays. */
  readonly status$: Observable<ConfigStatus>;
  /** The names whose fetched value waits for activation. Replays. */
  readonly pendingKeys$: Observable<readonly string[]>;
  /** What happens. A subscriber that arrives before `ready` first gets the events so far. */
  readonly events$: Observable<ConfigEvent>;

  /** Resolves once, when storage and the first fetch have ended or `readyTimeout` has passed. */
  readonly ready: Promise<ConfigStatus>;
  /** Makes the first fetch and returns `ready`. Further calls do nothing more. */
  readonly start: () => Promise<ConfigStatus>;
  /** Stops requests and timers, and completes the observables. Reads keep their last values. */
  readonly destroy: () => void;

  /** Fetches, then follows the activation policy. `force` skips the interval and the backoff. */
  readonly fetch: (options?: { readonly force?: boolean }) => Promise<FetchResult>;
  /** Fetches, then activates whatever the policy. */
  readonly fetchAndActivate: (options?: { readonly force?: boolean }) => Promise<FetchResult>;
  /** Makes the fetched layer the active one, and returns the names that changed. */
  readonly activate: () => readonly string[];
  /** Replaces the context. Resolves when values for it have been fetched, or that failed. */
  readonly setContext: (context: ConfigContext) => Promise<FetchResult>;
  /** Lets fetches skip the interval until one succeeds, after a restart too. */
  readonly markStale: () => void;
  /**
   * Removes what is stored of this source for this app and environment. The values in use stay, and
   * the next fetch is a whole one. Every real client has it; a hand-written one may leave it out.
   */
  readonly clearCache?: () => Promise<void>;
  /** Replaces the bundled defaults. */
  readonly setDefaults: (values: ConfigValues) => void;
}
