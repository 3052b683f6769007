import { InjectionToken } from '@angular/core';
import { Observable } from 'rxjs';
import { PreferencesBackend } from './sync/preferences-backend';

/** Options of {@link providePreferences}. All are about the `remote` scope. */
export interface PreferencesOptions {
  readonly backend?: PreferencesBackend;
  /** Failures in a row after which it waits for a write, `reload()`, the network or a launch. Default: 10. */
  readonly maxAttempts?: number;
  /** Milliseconds that one request may take. Default: 10,000. */
  readonly timeout?: number;
  /** Emits whether the backend can be reached. Default: the config client's `online$`. */
  readonly online$?: Observable<boolean>;
}

export const PREFERENCES_OPTIONS = new InjectionToken<PreferencesOptions>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'PREFERENCES_OPTIONS' : '',
);
