import { ConfigError } from 'ngx-liveconfig/core';

/** Where the signed-in user's remote preferences stand. */
export interface PreferencesStatus {
  /** `failed` means that the attempts are used up. The writes stay queued. */
  readonly sync: 'synced' | 'saving' | 'retrying' | 'offline' | 'failed';
  readonly pendingWrites: number;
  /** Attempts in a row that have failed to save. */
  readonly saveFailures: number;
  /** The state of the last load. */
  readonly load: 'none' | 'pending' | 'success' | 'failed';
  /** Attempts in a row that have failed to load. */
  readonly loadFailures: number;
  /** Why saving or loading fails, or why the backend has refused a write. */
  readonly lastError?: ConfigError;
}
