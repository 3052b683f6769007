import {
  ApplicationConfig,
  provideBrowserGlobalErrorListeners,
  provideEnvironmentInitializer,
  provideZoneChangeDetection,
} from '@angular/core';
import { provideProtractorTestingSupport } from '@angular/platform-browser';
import { provideRouter } from '@angular/router';
import {
  httpSource,
  provideRemoteConfig,
  sseChannel,
  withCrashGuard,
  withPolling,
  withRealtime,
  withRollback,
} from 'ngx-liveconfig';
import { withPersistence } from 'ngx-liveconfig/persistence';
import { withUpdateGate } from 'ngx-liveconfig/updates';
import { routes } from './app.routes';
import { activateFirstValues } from './config/activate-first-values';
import { CONFIG_URL, EVENTS_URL } from './config/config-url';
import { keys } from './config/keys';
import { pretendToUpdate, shopVersion } from './config/shop-version';
import { isLive, minimumFetchInterval } from './config/update-mode';

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    // The demo is zoneless, unless the page has loaded zone.js. Tests then ask if it is stable.
    'Zone' in globalThis ? [provideZoneChangeDetection(), provideProtractorTestingSupport()] : [],
    provideRouter(routes),
    provideRemoteConfig(
      {
        source: httpSource(CONFIG_URL),
        keys,
        // In manual mode the panel can show a value waiting between two layers.
        activation: isLive() ? 'immediate' : 'manual',
        minimumFetchInterval: minimumFetchInterval(),
      },
      ...(isLive() ? [withRealtime(sseChannel(EVENTS_URL)), withPolling()] : []),
      withPersistence(),
      withRollback(),
      withCrashGuard(),
      withUpdateGate({ currentVersion: shopVersion, onUpdate: pretendToUpdate }),
    ),
    isLive() ? [] : provideEnvironmentInitializer(activateFirstValues),
  ],
};
