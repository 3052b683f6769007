import { computed, inject, Injectable, InjectionToken } from '@angular/core';
import { ConfigStatus, ReadableKey } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { defer, map, Observable, Subject } from 'rxjs';
import { RemoteConfig } from '../../client/remote-config';

type StartUp = Pick<RemoteConfig, 'ready' | 'status$'>;

/** Provided by the injector in which interceptors handle the config's own request. */
export const IS_IN_SCOPE = new InjectionToken<boolean>('');

// Nothing tells when the queue of microtasks is empty, so a task is followed for this many turns.
const TURNS = 200;

function loaded(status: ConfigStatus): ConfigStatus {
  return { ...status, loading: false };
}

/**
 * Shows start-up as over to code that holds up the config's own request, since that would wait for
 * itself. All other code sees start-up as it is.
 */
@Injectable()
export class StartUpView {
  readonly #engine = inject(ɵEngine);
  readonly #ready = this.#engine.client.ready;
  readonly #status$ = this.#engine.client.status$;
  readonly #waits$ = new Subject<void>();
  #claims = 0;

  /** Emits when code that is not known to hold up the request starts to wait for `ready`. */
  readonly waits$: Observable<void> = this.#waits$;

  /** These may be kept in a field, as they look at who is asking each time they are waited for. */
  readonly #shared: StartUp = {
    ready: this.#sharedReady(),
    status$: defer(() => (this.#isHoldingUp() ? this.#over().status$ : this.#status$)),
  };

  /** Start-up, as the calling code is to see it. */
  forCaller(): StartUp {
    return this.#isHoldingUp() ? this.#over() : this.#shared;
  }

  /**
   * Counts all that follows from the present task, through any `await` that needs no other task, as
   * holding up the request. That is true only of a task that does nothing but start the request.
   */
  async claimTask(): Promise<void> {
    this.#claims++;
    for (let turn = 0; turn < TURNS; turn++) await undefined;
    this.#claims--;
  }

  /** What `inject(RemoteConfig)` gives in the scope. It stays so after an interceptor's own `await`. */
  withoutWait(config: RemoteConfig): RemoteConfig {
    const { ready, status$ } = this.#over();
    return Object.create(config, {
      ready: { value: ready },
      start: { value: () => ready },
      status$: { value: status$ },
      status: { value: computed(() => loaded(config.status())) },
      // A method with private fields works on the real object alone.
      signal: { value: (key: ReadableKey) => config.signal(key) },
    }) as RemoteConfig;
  }

  #isHoldingUp(): boolean {
    try {
      return !!inject(IS_IN_SCOPE, { optional: true });
    } catch {
      // Angular has no other way to ask whether there is an injection context.
      return this.#claims > 0;
    }
  }

  #over(): StartUp {
    return {
      ready: Promise.resolve(loaded(this.#engine.status())),
      status$: this.#status$.pipe(map(loaded)),
    };
  }

  /** `await` calls `then` later, but reads it at once, unless the promise looks like a native one. */
  #sharedReady(): StartUp['ready'] {
    const forWaiter = (method: 'then' | 'finally'): PropertyDescriptor => ({
      get: () => {
        const isPending = this.#engine.state().startupDuration === undefined;
        const ready = isPending && this.#isHoldingUp() ? this.#over().ready : this.#ready;
        if (isPending && ready === this.#ready) this.#waits$.next();
        return ready[method].bind(ready);
      },
    });
    return Object.defineProperties(this.#ready.then(), {
      constructor: { value: undefined },
      then: forWaiter('then'),
      // That of zone.js does not go through `then`.
      finally: forWaiter('finally'),
    });
  }
}
