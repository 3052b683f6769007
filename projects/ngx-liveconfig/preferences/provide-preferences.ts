import {
  EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
} from '@angular/core';
import { ConfigError } from 'ngx-liveconfig/core';
import { Preferences } from './preferences';
import { PREFERENCES_OPTIONS, PreferencesOptions } from './preferences-options';
import { Scopes } from './scopes';

function checked(options: PreferencesOptions): PreferencesOptions {
  const wrong = (['maxAttempts', 'timeout'] as const).find((name) => !((options[name] ?? 1) >= 1));
  if (wrong)
    throw new ConfigError(
      'invalid-option',
      `The option "${wrong}" is ${options[wrong]}. Give 1 or more.`,
    );
  return options;
}

/**
 * Provides {@link Preferences}. It goes beside `provideRemoteConfig`, whose storage and user it
 * shares. `options` may be a function, which can call `inject()`.
 */
export function providePreferences(
  options: PreferencesOptions | (() => PreferencesOptions) = {},
): EnvironmentProviders {
  return makeEnvironmentProviders([
    {
      provide: PREFERENCES_OPTIONS,
      useFactory: () => checked(typeof options === 'function' ? options() : options),
    },
    Scopes,
    { provide: Preferences, useFactory: () => new Preferences() },
    // Writes that an earlier launch has queued go out whether or not a page asks for a preference.
    provideEnvironmentInitializer(() => void inject(Preferences)),
  ]);
}
