import {
  ApplicationConfig,
  inject,
  provideBrowserGlobalErrorListeners,
  provideEnvironmentInitializer,
  provideZoneChangeDetection,
} from '@angular/core';
import { provideRouter } from '@angular/router';
import { httpSource, provideRemoteConfig } from 'ngx-liveconfig';
import { withPersistence } from 'ngx-liveconfig/persistence';
import { withUpdateGate } from 'ngx-liveconfig/updates';
import { routes } from './app.routes';
import { activateFirstValues } from './config/activate-first-values';
import { CONFIG_URL } from './config/config-url';
import { keys } from './config/keys';
import { pretendToUpdate, shopVersion } from './config/shop-version';

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    // The demo is zoneless, unless the page has loaded zone.js.
    'Zone' in globalThis ? provideZoneChangeDetection() : [],
    provideRouter(routes),
    provideRemoteConfig(
      // Manual, so that the panel can show a value waiting between two layers.
      () => ({ source: httpSource(inject(CONFIG_URL)), keys, activation: 'manual' }),
      withPersistence(),
      withUpdateGate({ currentVersion: shopVersion, onUpdate: pretendToUpdate }),
    ),
    provideEnvironmentInitializer(activateFirstValues),
  ],
};
