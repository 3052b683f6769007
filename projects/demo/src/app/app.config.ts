import {
  ApplicationConfig,
  inject,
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
  withExperiments,
  withOverrides,
  withPinning,
  withPolling,
  withRealtime,
  withRollback,
} from 'ngx-liveconfig';
import { withDevtools } from 'ngx-liveconfig/devtools';
import { withErrorMessages } from 'ngx-liveconfig/errors';
import { withPersistence } from 'ngx-liveconfig/persistence';
import { templateSource } from 'ngx-liveconfig/targeting';
import { withUpdateGate } from 'ngx-liveconfig/updates';
import { routes } from './app.routes';
import { activateFirstValues } from './config/activate-first-values';
import { CONFIG_URL, EVENTS_URL } from './config/config-url';
import { ExposureLog } from './config/exposure-log';
import { keys } from './config/keys';
import { pretendToUpdate, shopVersion } from './config/shop-version';
import { contextOf, signedInShopper } from './config/shoppers';
import { isLive, minimumFetchInterval } from './config/update-mode';
import { shopErrors } from './errors/shop-errors';
import { provideShopPreferences } from './settings/provide-shop-preferences';

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    // The demo is zoneless, unless the page has loaded zone.js. Tests then ask if it is stable.
    'Zone' in globalThis ? [provideZoneChangeDetection(), provideProtractorTestingSupport()] : [],
    provideRouter(routes),
    provideRemoteConfig(
      {
        source: templateSource(httpSource(CONFIG_URL)),
        context: contextOf(signedInShopper()),
        keys,
        // In manual mode the devtools can show a value waiting between two layers.
        activation: isLive() ? 'immediate' : 'manual',
        minimumFetchInterval: minimumFetchInterval(),
      },
      ...(isLive() ? [withRealtime(sseChannel(EVENTS_URL)), withPolling()] : []),
      withPersistence(),
      withExperiments({ onExposure: (exposure) => inject(ExposureLog).add(exposure) }),
      withPinning(),
      withRollback(),
      withCrashGuard(),
      withErrorMessages(shopErrors),
      // With the Live switch off, nothing is to arrive unasked.
      withUpdateGate({
        currentVersion: shopVersion,
        onUpdate: pretendToUpdate,
        pollInterval: false,
      }),
      // A real app leaves `enabled` out, which keeps both to development builds.
      withOverrides({ enabled: true }),
      withDevtools({ enabled: true }),
    ),
    provideShopPreferences(),
    isLive() ? [] : provideEnvironmentInitializer(activateFirstValues),
  ],
};
