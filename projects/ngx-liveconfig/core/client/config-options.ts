import { Observable } from 'rxjs';
import { ConfigError } from '../model/config-error';
import { ConfigValues } from '../model/json-value';
import { ReadableKey } from '../keys/config-key';
import { ConfigSource, FetchFunction } from '../model/config-source';
import { ConfigStorage } from '../model/config-storage';
import { ConfigContext } from '../model/config-context';
import { ConfigLogger, ConfigScheduler } from '../io/runtime';

/** Options of a client. Times are in milliseconds. */
export interface ConfigOptions {
  /** The backend. */
  readonly source: ConfigSource;
  /**
   * Tells this source's cache from others, in place of its address or where it has none. Set it if
   * two clients of one app differ only in a header, a token or what looks like a cache buster, such
   * as `?v=2` or `?t=2`, or if both have a source of your own.
   */
  readonly sourceId?: string;
  /**
   * The app's keys. A key that is first used later works too, but only these are checked early. In
   * development, two different keys with one name throw.
   */
  readonly keys?: readonly ReadableKey[] | Readonly<Record<string, ReadableKey>>;
  /** Bundled raw values by name, laid over the keys' own defaults. */
  readonly defaults?: ConfigValues;
  /**
   * Keeps values between launches. Default: memory only. The first request waits up to 100 ms for
   * an asynchronous store, but only if a fetch interval or the installation id could change that
   * request.
   */
  readonly storage?: ConfigStorage;
  /** Who is asking. */
  readonly context?: ConfigContext;
  /** When fetched values take effect. Default: `'immediate'`. */
  readonly activation?: 'immediate' | 'manual' | 'next-launch';
  /** `'local-only'` never fetches, and `'remote-only'` keeps no cache. Default: `'hybrid'`. */
  readonly loadMode?: 'hybrid' | 'local-only' | 'remote-only';
  /** How long a success makes further fetches needless. Default: the source's own, else 0. */
  readonly minimumFetchInterval?: number;
  /** How long one request may take. Default: 10,000. */
  readonly fetchTimeout?: number;
  /** How long `ready`, guards and loading templates may wait. Default: 3,000. */
  readonly readyTimeout?: number;
  /** Stored values older than this are not used at start-up. Default: no limit. */
  readonly maxCacheAge?: number;
  /** How long one storage call may take before it counts as failed. Default: 5,000. */
  readonly storageTimeout?: number;
  /** Default: warnings on the console; in production none for the network, an outage or storage. */
  readonly logger?: ConfigLogger;
  /** The clock and timers. Any RxJS scheduler fits, such as a `VirtualTimeScheduler`. */
  readonly scheduler?: ConfigScheduler;
  /** Numbers from 0 up to 1, for jitter and the installation id. Default: `Math.random`. */
  readonly random?: () => number;
  /** Emits when the network goes or returns. Default: what the browser reports. */
  readonly online$?: Observable<boolean>;
  /** How sources make HTTP requests. Default: the global `fetch`. */
  readonly fetch?: FetchFunction;
}

function refuse(problem: string): never {
  throw new ConfigError('invalid-option', problem);
}

/** Catches what the compiler cannot, or could not see. */
export function assertOptions(options: ConfigOptions): void {
  if (typeof options?.source?.fetch !== 'function') {
    refuse(
      'The option "source" is missing or is no source. Add source: httpSource("config.json").',
    );
  }
  for (const [name, choices] of [
    ['activation', ['immediate', 'manual', 'next-launch']],
    ['loadMode', ['hybrid', 'local-only', 'remote-only']],
  ] as const) {
    const value = options[name];
    if (value !== undefined && !choices.some((choice) => choice === value)) {
      refuse(`The option "${name}" is "${value}". Use one of: ${choices.join(', ')}.`);
    }
  }
  for (const name of [
    'minimumFetchInterval',
    'fetchTimeout',
    'readyTimeout',
    'maxCacheAge',
    'storageTimeout',
  ] as const) {
    const value = options[name];
    if (value !== undefined && !(typeof value === 'number' && value >= 0)) {
      refuse(`The option "${name}" is ${value}. Give a number of milliseconds, 0 or more.`);
    }
  }
  for (const [name, key] of Object.entries(options.keys ?? {})) {
    if (!key || typeof key !== 'object' || !('decode' in key || 'inputs' in key)) {
      refuse(`"${name}" in the option "keys" is no key. Make it with booleanKey() or its kin.`);
    }
  }
}
