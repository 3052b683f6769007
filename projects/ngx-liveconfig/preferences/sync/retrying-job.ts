import { ConfigError, ConfigStatus, FetchResult } from 'ngx-liveconfig/core';
import { ɵEngine, ɵio } from 'ngx-liveconfig/internal';
import { BehaviorSubject, combineLatest, map, Observable, Subscription } from 'rxjs';

/** How requests are made and tried again. */
export interface RetryRules {
  readonly timeout: number;
  readonly maxAttempts: number;
  readonly online$: Observable<boolean>;
}

/** One kind of request, with the client's timeout, backoff and `Retry-After`, up to a limit. */
export class RetryingJob {
  readonly #fetcher: ReturnType<typeof ɵio.createFetcher>;
  readonly #mayRetry$ = new BehaviorSubject(true);
  #state = ɵio.NOT_FETCHED;
  /** Requests in a row that have failed. */
  failures = 0;

  /** `request` returns the step that applies its answer, which runs only if that is still wanted. */
  constructor(
    engine: ɵEngine,
    lifetime: Subscription,
    name: string,
    { timeout, maxAttempts, online$ }: RetryRules,
    request: (signal: AbortSignal) => Promise<() => void>,
    onChange: (error?: ConfigError) => void,
  ) {
    const canSend$ = new BehaviorSubject(true);
    const runtime: Parameters<typeof ɵio.createFetcher>[0] = {
      ...engine,
      lifetime,
      // A fetcher does not retry while offline, which also serves to stop it at the limit.
      online$: canSend$,
      after(delay, work) {
        const timer = engine.after(delay, work);
        lifetime.add(timer);
        return timer;
      },
    };
    this.#fetcher = ɵio.createFetcher(runtime, {
      state: () => this.#state,
      commit: (next, events) => {
        this.#state = next;
        const error = events?.length ? next.lastError : undefined;
        if (error && ++this.failures >= maxAttempts) this.#mayRetry$.next(false);
        if (events) onChange(error);
      },
      openRecord: (onData) => engine.openRecord(name, onData),
      timeout,
      isFresh: () => false,
      request: async (signal) => {
        const aborted = new Promise<never>((_, reject) =>
          signal.addEventListener('abort', () => reject(signal.reason)),
        );
        const apply = await Promise.race([request(signal), aborted]);
        return () => {
          this.failures = 0;
          apply();
          onChange();
          return { outcome: 'updated' };
        };
      },
    });
    const all$ = combineLatest([online$, this.#mayRetry$]).pipe(map((all) => all.every(Boolean)));
    lifetime.add(all$.subscribe((canSend) => canSend$.next(canSend)));
  }

  get status(): Pick<ConfigStatus, 'fetch' | 'lastError'> {
    return this.#state;
  }

  /** Whether it has stopped at the limit. */
  get hasGivenUp(): boolean {
    return !this.#mayRetry$.value;
  }

  /** Shares a request in flight. After the limit, this starts a new series of attempts. */
  run(skipsBackoff: boolean): Promise<FetchResult> {
    if (this.hasGivenUp) {
      this.failures = 0;
      this.#mayRetry$.next(true);
    }
    return this.#fetcher.fetch(skipsBackoff);
  }
}
