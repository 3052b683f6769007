import { EnvironmentProviders, inject, Signal } from '@angular/core';
import { FetchResult } from 'ngx-liveconfig/core';
import {
  Preference,
  preference,
  PreferenceDetails,
  PreferenceOptions,
  Preferences,
  PreferencesBackend,
  PreferencesOptions,
  PreferencesRequest,
  PreferenceWrite,
  providePreferences,
  restPreferences,
  RestPreferencesOptions,
} from 'ngx-liveconfig/preferences';
import { Observable, of } from 'rxjs';
import { doubled, keys } from './keys';

class OwnBackend implements PreferencesBackend {
  async load({ fetch, signal, userId }: PreferencesRequest) {
    return (await fetch(userId, { signal })).json();
  }

  save({ name, value, device, sequence }: PreferenceWrite, { fetch, userId }: PreferencesRequest) {
    return fetch(userId, { body: JSON.stringify([name, value, device.trim(), sequence + 1]) });
  }
}

const synced: PreferenceOptions<number> = { scope: 'remote', defaultFrom: doubled };
const size: Preference<number> = preference(keys.size, synced);
const rest: RestPreferencesOptions = { credentials: 'include', headers: async (id) => ({ id }) };
const options: PreferencesOptions = {
  backend: new OwnBackend(),
  maxAttempts: 1,
  online$: of(true),
  timeout: 1,
};

export const providers: EnvironmentProviders[] = [
  providePreferences(),
  providePreferences(options),
  providePreferences(() => ({ backend: restPreferences((id) => id, rest) })),
  providePreferences({ backend: restPreferences('/preferences') }),
];

export function usePreferences(): void {
  const preferences = inject(Preferences);
  preferences.set(size, preferences.get(size) + preferences.status().pendingWrites);
  preferences.update(preference(keys.banner), (draft) => void (draft.text = 'b'));
  preferences.reset(size);
  preferences.details(size) satisfies PreferenceDetails<number>;
  preferences.select(size) satisfies Observable<number>;
  preferences.signal(size) satisfies Signal<number>;
  preferences.reload() satisfies Promise<FetchResult>;
}
