import { EnvironmentInjector, inject, Injectable, NgZone } from '@angular/core';
import { AppFunctions } from '../app-functions';
import { Dispatcher } from './dispatcher';

/**
 * Takes errors at any moment and acts on them in a microtask. They can come in the middle of change
 * detection, where no signal may be written, or while the config is still being created.
 */
@Injectable()
export class Inbox {
  readonly #injector = inject(EnvironmentInjector);
  readonly #zone = inject(NgZone);
  readonly #functions = inject(AppFunctions);

  post(act: (dispatcher: Dispatcher) => void | Promise<void>): void {
    this.#zone.runOutsideAngular(() => {
      Promise.resolve()
        .then(() => (this.#functions.isDestroyed ? undefined : act(this.#injector.get(Dispatcher))))
        .catch((error: unknown) => this.#functions.logFailure('handling an error', error));
    });
  }
}
