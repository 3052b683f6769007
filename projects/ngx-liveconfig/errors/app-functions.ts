import { EnvironmentInjector, inject, Injectable, runInInjectionContext } from '@angular/core';

/** Calls the app's functions, whose failures must not become errors to show and report in turn. */
@Injectable()
export class AppFunctions {
  readonly #injector = inject(EnvironmentInjector);
  readonly #logged = new Set<string>();

  call<T>(what: string, step: () => T): T | undefined {
    if (this.#injector.destroyed) return undefined;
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
