import { ConfigError } from './config-error';

/** The state of a push channel. `standby` means that another tab holds it. */
export type ConnectionState =
  'connecting' | 'open' | 'reconnecting' | 'offline' | 'standby' | 'closed';

/** Where the client stands. Times are in milliseconds. */
export interface ConfigStatus {
  /** Where the active values come from. A fetch that confirms cached values makes them `remote`. */
  readonly origin: 'default' | 'cached' | 'remote';
  /** The state of the last request. */
  readonly fetch: 'none' | 'pending' | 'success' | 'failed';
  /** True while there are only defaults and values are worth waiting for: `readyTimeout` at most. */
  readonly loading: boolean;
  /** When the last fetch succeeded, in this launch or an earlier one. */
  readonly lastSuccessAt?: number;
  /** Why the last fetch failed. A success clears it. */
  readonly lastError?: ConfigError;
  /** How long it took from `start()` to `ready`. */
  readonly startupDuration?: number;
  /** True if the first successful fetch came only after `ready`. */
  readonly lateSuccess: boolean;
  /** True while `holdActivation()` keeps values still. */
  readonly held?: boolean;
  /** True while the active snapshot is pinned. */
  readonly pinned?: boolean;
  /** When the pin ends. */
  readonly pinnedUntil?: number;
  /** True while the backend still serves a snapshot that was rolled back. */
  readonly rolledBack?: boolean;
  /** The state of the channel of `withRealtime()`. */
  readonly connection?: ConnectionState;
  /** The state of each source of `combineSources()`, by name. */
  readonly sources?: Readonly<Record<string, SourceStatus>>;
}

/** Where one source of a combination stands. */
export type SourceStatus = Pick<ConfigStatus, 'fetch' | 'lastSuccessAt' | 'lastError'>;

/** How a fetch ended. `throttled` means that no request was made. */
export interface FetchResult {
  readonly outcome: 'updated' | 'unchanged' | 'throttled' | 'failed';
  readonly error?: ConfigError;
}

/** Something that happened, for logs and analytics. Later versions may add types. */
export type ConfigEvent =
  | { readonly type: 'ready'; readonly status: ConfigStatus }
  | {
      readonly type: 'fetched';
      readonly outcome: 'updated' | 'unchanged';
      readonly version?: string;
    }
  | { readonly type: 'fetch-failed'; readonly error: ConfigError }
  | { readonly type: 'connection-failed'; readonly error: ConfigError }
  | { readonly type: 'activated'; readonly names: readonly string[]; readonly version?: string }
  | {
      readonly type: 'rolled-back';
      readonly reason: 'manual' | 'crash';
      readonly from?: string;
      readonly to?: string;
    }
  | { readonly type: 'key-issue'; readonly name: string; readonly error: ConfigError }
  | { readonly type: 'source-issue'; readonly error: ConfigError; readonly sourceName?: string }
  | { readonly type: 'preferences-failed'; readonly error: ConfigError }
  | { readonly type: 'storage-issue'; readonly error: ConfigError }
  | { readonly type: 'experiments-received'; readonly result: 'success' | 'empty' | 'failure' }
  | {
      readonly type: 'variant-offered' | 'variant-expired';
      readonly experiment: string;
      readonly variant: string;
    }
  | {
      readonly type: 'variant-changing' | 'variant-changed';
      readonly experiment: string;
      readonly from?: string;
      readonly to?: string;
    }
  | {
      readonly type: 'exposure';
      readonly experiment: string;
      readonly variant: string;
      readonly userId: string;
    };

/** A key's value, and why it is that. */
export interface ConfigDetails<T> {
  readonly value: T;
  readonly source: 'override' | 'remote' | 'default';
  /** With `combineSources()`, the source of a remote value. */
  readonly sourceName?: string;
  /** Why a value that would have won was passed over. */
  readonly issue?: ConfigError;
}
