import '@angular/compiler';
import { createApplication } from '@angular/platform-browser';
import {
  numberKey,
  provideRemoteConfig,
  RemoteConfig,
  withPinning,
  withRealtime,
} from 'ngx-liveconfig';
import { ofrepSource } from 'ngx-liveconfig/backends';
import { preference, Preferences, providePreferences } from 'ngx-liveconfig/preferences';

/**
 * Starts an app with every feature that opens a channel. It tells the backend what it shows, since
 * Playwright cannot look into a page that has come out of the back-forward cache.
 */
export async function launch(origin: string): Promise<void> {
  const local = preference(numberKey('local', 0));
  const remote = preference(numberKey('remote', 0), { scope: 'remote' });
  const options = { source: ofrepSource(origin), context: { id: 'u1' }, storage: localStorage };
  const backend = { load: async () => ({}), save: async () => undefined };
  const app = await createApplication({
    providers: [
      provideRemoteConfig(options, withRealtime(), withPinning()),
      providePreferences({ backend }),
    ],
  });
  const config = app.injector.get(RemoteConfig);
  const preferences = app.injector.get(Preferences);
  let arrival = 'loaded';

  function show(): void {
    const { sync } = preferences.status();
    const values = [config.getByName('size'), preferences.get(local), preferences.get(remote)];
    document.title = `${config.status().connection} ${sync}`;
    navigator.sendBeacon(`${origin}/shown${location.search}`, [arrival, ...values].join(' '));
  }

  addEventListener('pageshow', ({ persisted }) => {
    if (persisted) arrival = 'restored';
    show();
  });
  addEventListener('choose', (event) => {
    for (const each of [local, remote]) preferences.set(each, (event as CustomEvent).detail);
  });
  config.status$.subscribe(show);
  config.active$.subscribe(show);
  preferences.status$.subscribe(show);
  preferences.select(local).subscribe(show);
  preferences.select(remote).subscribe(show);
}
