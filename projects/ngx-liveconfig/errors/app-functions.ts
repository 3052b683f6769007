import {
  DestroyRef,
  EnvironmentInjector,
  inject,
  Injectable,
  runInInjectionContext,
} from '@angular/core';

/** Calls the app's functions, whose failures must not become errors to show and report in turn. */
@Injectable()
export class AppFunctions {
  readonly #injector = inject(EnvironmentInjector);
  readonly #logged = new Set<string>();
  #isDestroyed = false;

  constructor() {
    inject(DestroyRef).onDestroy(() => (this.#isDestroyed = true));
  }

  /** Whether the app's injector has ended. Angular itself tells that only from 20.1 on. */
  get isDestroyed(): boolean {
    return this.#isDestroyed;
  }

  call<T>(what: string, step: () => T): T | undefined {
    if (this.#isDestroyed) return undefined;
    try {
      return runInInjectionContext(this.#injector, step);
    } catch (error) {
      this.logFailure(what, error);
      return undefined;
    }
  }

  /** Logs once, since what is broken fails for every error. */
  logFailure(what: string, error: unknown): void {
    if (this.#logged.has(what)) return;
    this.#logged.add(what);
    console.error(`[liveconfig] withErrorMessages(): ${what} failed.`, error);
  }
}
