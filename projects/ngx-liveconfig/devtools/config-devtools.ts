import { isPlatformServer } from '@angular/common';
import {
  CSP_NONCE,
  EnvironmentInjector,
  ErrorHandler,
  inject,
  Injectable,
  InjectionToken,
  isDevMode,
  NgZone,
  PLATFORM_ID,
  Signal,
  signal,
} from '@angular/core';
import { RemoteConfig, RemoteConfigFeature } from 'ngx-liveconfig';
import { ɵEngine, ɵfeatures } from 'ngx-liveconfig/internal';
import type { Host } from './launcher/session';
import { startTape } from './recording/tape';

/** Options of {@link withDevtools}. */
export interface DevtoolsOptions {
  /** A function may call `inject()`, and is asked once. Default: true in development builds only. */
  readonly enabled?: boolean | (() => boolean);
  /** Where the button that opens the panel stands. Default: `'bottom-right'`. */
  readonly launcher?: 'bottom-right' | 'bottom-left' | 'none';
}

const DEVTOOLS_OPTIONS = new InjectionToken<DevtoolsOptions>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'DEVTOOLS_OPTIONS' : '',
);

/** Opens and closes the panel. It needs {@link withDevtools}. */
@Injectable({ providedIn: 'root', useFactory: () => ɵfeatures.missingFeature('withDevtools') })
export class ConfigDevtools {
  readonly #options = inject(DEVTOOLS_OPTIONS);
  readonly #isOpen = signal(false);
  readonly #host?: Host;

  /** While false, nothing is loaded or recorded, and `open()` does nothing. False on a server. */
  readonly enabled: boolean =
    !isPlatformServer(inject(PLATFORM_ID)) &&
    (typeof this.#options.enabled === 'function'
      ? this.#options.enabled()
      : (this.#options.enabled ?? isDevMode()));

  /** Whether the panel is open, or is being loaded to open. */
  readonly isOpen: Signal<boolean> = this.#isOpen.asReadonly();

  constructor() {
    if (!this.enabled) return;
    const engine = inject(ɵEngine);
    const injector = inject(EnvironmentInjector);
    const errorHandler = (): ErrorHandler => injector.get(ErrorHandler);
    const nonce = inject(CSP_NONCE);
    const tape = startTape(engine);
    const host: Host = (this.#host = {
      devtools: this,
      launcher: this.#options.launcher,
      engine,
      injector,
      zone: inject(NgZone),
      tape,
      configToken: RemoteConfig,
      features: ɵfeatures,
    });
    // A production build drops the first branch, and with it every use of the app's own Angular.
    const mounted =
      typeof ngDevMode === 'undefined' || ngDevMode
        ? import('./launcher/launcher').then((chunk) => chunk.mountLauncher(host, injector))
        : import('./launcher/own-application').then((chunk) =>
            chunk.mountApart(host, errorHandler(), nonce),
          );
    mounted.catch((error) => {
      // Nothing will ever read the tape, so it must stop growing.
      tape.play(() => undefined);
      if (!engine.lifetime.closed) errorHandler().handleError(error);
    });
  }

  /** Opens the panel, and moves the focus into it. */
  open(): void {
    this.#isOpen.set(this.enabled);
    this.#host?.onToggle?.();
  }

  /** Closes the panel. Overrides and whatever is forced stay. */
  close(): void {
    this.#isOpen.set(false);
    this.#host?.onToggle?.();
  }
}

/**
 * Adds a button that opens a panel with every key, its layers and the reason for its value. Both are
 * lazy chunks, and are off in production builds unless `enabled` says otherwise.
 */
export function withDevtools(options: DevtoolsOptions = {}): RemoteConfigFeature {
  return {
    ɵproviders: [
      { provide: DEVTOOLS_OPTIONS, useValue: options },
      { provide: ConfigDevtools, useFactory: () => new ConfigDevtools() },
    ],
    ɵplugin: () => void inject(ConfigDevtools),
  };
}
