import { isPlatformServer } from '@angular/common';
import {
  APP_BOOTSTRAP_LISTENER,
  ApplicationRef,
  inject,
  PLATFORM_ID,
  provideAppInitializer,
} from '@angular/core';
import { ConfigError } from 'ngx-liveconfig/core';
import { filter, firstValueFrom } from 'rxjs';
import { RemoteConfig } from '../../client/remote-config';
import { RemoteConfigFeature } from '../../client/remote-config-feature';
import { Hydration } from './hydration';
import { ServerCache } from './server-cache';
import { ServerRender } from './server-render';

/** Options of {@link withTransferState}. */
export interface TransferStateOptions {
  /** Lets renders share backend requests: those of one context, if the source answers per context. */
  readonly cache?: ServerCache;
  /** Where the server finds a relative URL. Default: the origin of the page that it renders. */
  readonly origin?: string;
  /**
   * The longest that the browser keeps to the server's values, in milliseconds. Default: 10,000. A
   * `@defer` block that hydrates later sees the values of that moment.
   */
  readonly hydrationTimeout?: number;
}

function isServer(): boolean {
  return isPlatformServer(inject(PLATFORM_ID));
}

/** Start-up code may have changed the context, so `ready` alone does not say that values are in. */
async function awaitValues(config: RemoteConfig): Promise<void> {
  await config.ready;
  const settled$ = config.status$.pipe(filter((status) => status.fetch !== 'pending'));
  await firstValueFrom(settled$, { defaultValue: undefined });
}

/**
 * Makes the server wait for the config, for `readyTimeout` at most, and the browser hydrate with
 * the same values. Add it to the providers that both share.
 */
export function withTransferState(options: TransferStateOptions = {}): RemoteConfigFeature {
  const { cache, origin, hydrationTimeout = 10_000 } = options;
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !(hydrationTimeout >= 0)) {
    throw new ConfigError(
      'invalid-option',
      `The option "hydrationTimeout" is ${hydrationTimeout}. Give a number of milliseconds, 0 or more.`,
    );
  }
  return {
    ɵconfigure: (given) => (isServer() ? inject(ServerRender).configure(given, origin, cache) : {}),
    ɵplugin: (engine) =>
      isServer() ? inject(ServerRender).attach(engine) : inject(Hydration).attach(hydrationTimeout),
    ɵproviders: [
      [ServerRender, Hydration],
      provideAppInitializer(() => (isServer() ? awaitValues(inject(RemoteConfig)) : undefined)),
      {
        provide: APP_BOOTSTRAP_LISTENER,
        multi: true,
        useFactory: () => {
          const hydration = inject(Hydration);
          const app = inject(ApplicationRef);
          // The router keeps the app unstable until a lazy route has loaded and rendered.
          return () => void app.whenStable().then(() => hydration.end?.());
        },
      },
    ],
  };
}
