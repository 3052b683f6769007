import {
  APP_BOOTSTRAP_LISTENER,
  ErrorHandler,
  inject,
  Injectable,
  provideAppInitializer,
  provideEnvironmentInitializer,
} from '@angular/core';
import { ɵEngine, ɵfeatures } from 'ngx-liveconfig/internal';
import { RemoteConfigFeature } from '../../client/remote-config-feature';
import { CRASH_GUARD_OPTIONS, CrashGuardOptions, Launch } from './launch';
import { Rejections } from './rejections';

/** Lets the app say that it has started well. See {@link withCrashGuard}. */
@Injectable({ providedIn: 'root', useFactory: () => ɵfeatures.missingFeature('withCrashGuard') })
export class CrashGuard {
  readonly #launch = inject(Launch);

  /** Ends the trial now, without waiting for `healthyAfter`. */
  markHealthy(): void {
    this.#launch.pass();
  }
}

/**
 * Keeps a snapshot on trial until the app has started well on it. If two launches in a row throw or
 * hang on it, the last good one returns and a `rolled-back` event says so. It needs storage. With
 * an asynchronous store other than `withPersistence()`, or a full `localStorage`, a hang goes
 * unnoticed.
 */
export function withCrashGuard(options: CrashGuardOptions = {}): RemoteConfigFeature {
  return {
    ɵplugin: () => void inject(Launch),
    ɵproviders: [
      [Rejections, Launch, { provide: CrashGuard, useClass: CrashGuard }],
      { provide: CRASH_GUARD_OPTIONS, useValue: options },
      provideEnvironmentInitializer(() => {
        const launch = inject(Launch);
        ɵfeatures.watchAppErrors(inject(ɵEngine), inject(ErrorHandler), (error) =>
          launch.fail(error),
        );
      }),
      provideAppInitializer(() => inject(Launch).initialize()),
      {
        provide: APP_BOOTSTRAP_LISTENER,
        multi: true,
        useFactory: () => {
          const launch = inject(Launch);
          return () => launch.awaitHealth();
        },
      },
    ],
  };
}
