import 'zone.js';
import '@angular/compiler';
import { NgZone, provideZoneChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { FirebaseApp, initializeApp } from 'firebase/app';
import { provideRemoteConfig, RemoteConfig, withRealtime } from 'ngx-liveconfig';
import { ConfigError, ConfigOptions, ConfigSnapshot } from 'ngx-liveconfig/core';
import { firebaseSource } from 'ngx-liveconfig/firebase';

/** What a test's page has, as globals. */
export interface FirebasePage {
  readonly firebaseSource: typeof firebaseSource;
  readonly initialize: () => FirebaseApp;
  readonly loadSdk: () => Promise<typeof import('firebase/remote-config')>;
  /** Starts a zone.js app. Default source: `firebaseSource(initialize())`. */
  readonly launch: (options?: Partial<ConfigOptions> & { realtime?: boolean }) => Promise<void>;
  readonly errors: ConfigError[];
  config: RemoteConfig;
  fetched: ConfigSnapshot;
  zone: NgZone;
}

const app = { projectId: 'shop', appId: '1:1:web:a', apiKey: 'secret-api-key' };
const site = {} as FirebasePage;
Object.assign<FirebasePage, Partial<FirebasePage>>(site, {
  firebaseSource,
  initialize: () => initializeApp(app),
  loadSdk: () => import('firebase/remote-config'),
  errors: [],
  async launch({ realtime, ...options } = {}) {
    const source = options.source ?? firebaseSource(site.initialize());
    const { injector } = await createApplication({
      providers: [
        provideZoneChangeDetection(),
        provideRemoteConfig(
          { storage: localStorage, ...options, source },
          ...(realtime ? [withRealtime()] : []),
        ),
      ],
    });
    site.zone = injector.get(NgZone);
    site.config = injector.get(RemoteConfig);
    site.config.fetched$.subscribe((snapshot) => (site.fetched = snapshot));
    site.config.events$.subscribe((event) => 'error' in event && site.errors.push(event.error));
    await site.config.ready;
  },
});
Object.assign(window, { site });
