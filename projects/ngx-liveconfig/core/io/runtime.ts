import { BehaviorSubject, Observable, Subject, Subscription, Unsubscribable } from 'rxjs';
import { ConfigError } from '../model/config-error';
import { ConfigEvent } from '../model/config-status';

declare const ngDevMode: unknown;

// Longer delays overflow a timer, which then fires at once.
const MAX_DELAY = 0x7fffffff;

/** The part of an RxJS scheduler that the client uses. */
export interface ConfigScheduler {
  now(): number;
  schedule(work: () => void, delay?: number): Unsubscribable;
}

/** Where problems go. `console` fits. */
export interface ConfigLogger {
  /** Gets every event that carries an error. Of fetches that fail for one lasting cause, the first. */
  warn(message: string, event: ConfigEvent): void;
  /** Gets the other events. */
  debug?(message: string, event: ConfigEvent): void;
}

/** Time, chance, network and notification, as the parts of a client share them. */
export interface Runtime {
  /** Ends when the client is destroyed. */
  readonly lifetime: Subscription;
  /** Emits after each change of state, when all of it is in place. */
  readonly changes$: Observable<void>;
  readonly events$: Observable<ConfigEvent>;
  /** Whether the device is online. Replays. */
  readonly online$: Observable<boolean>;
  readonly now: () => number;
  readonly random: () => number;
  /** Runs a step whose timers and streams must not keep an app busy. */
  readonly aroundTimers: Wrapper;
  /** A timer that ends with the client. With `isIdle`, Node does not stay alive for it. */
  readonly after: (delay: number, work: () => void, isIdle?: boolean) => Subscription;
  /** Tells subscribers of a change of state, and then of the events. */
  readonly publish: (...events: ConfigEvent[]) => void;
  /** Publishes in a microtask, for changes that happen inside a read. */
  readonly publishSoon: (...events: ConfigEvent[]) => void;
}

/** Runs a step of the client in the way that its framework needs. */
export type Wrapper = <T>(step: () => T) => T;

/** Whether a fault stays until someone mends it, as a missing file does and an outage does not. */
function isLasting({ code, status = 0 }: ConfigError): boolean {
  return !/network|timeout|storage/.test(code) && status < 408;
}

function defaultLogger(): ConfigLogger {
  const { process } = globalThis as { process?: { env?: Record<string, string | undefined> } };
  const isDevelopment =
    (typeof ngDevMode === 'undefined' || ngDevMode) && process?.env?.['NODE_ENV'] !== 'production';
  return {
    warn(message, event) {
      if (isDevelopment || ('error' in event && isLasting(event.error))) console.warn(message);
    },
  };
}

function watchNetwork(lifetime: Subscription, given?: Observable<boolean>): Observable<boolean> {
  const isOnline = (): boolean => globalThis.navigator?.onLine !== false;
  const online$ = new BehaviorSubject(!!given || isOnline());
  const update = (): void => online$.next(isOnline());
  if (given) {
    lifetime.add(given.subscribe((value) => online$.next(value)));
  } else {
    for (const type of ['online', 'offline']) {
      globalThis.addEventListener?.(type, update);
      lifetime.add(() => globalThis.removeEventListener?.(type, update));
    }
  }
  return online$;
}

export function createRuntime(
  options: {
    readonly scheduler?: ConfigScheduler;
    readonly logger?: ConfigLogger;
    readonly random?: () => number;
    readonly online$?: Observable<boolean>;
  },
  aroundTimers: Wrapper = (step) => step(),
  aroundNotifications: Wrapper = (step) => step(),
): Runtime {
  const { scheduler, random = Math.random } = options;
  const logger = options.logger ?? defaultLogger();

  const lifetime = new Subscription();
  const changes$ = new Subject<void>();
  const events$ = new Subject<ConfigEvent>();
  const queue: ConfigEvent[] = [];
  // Start-up begins before the app has had a chance to subscribe.
  let early: ConfigEvent[] | undefined = [];
  let lastFailure: string | undefined;
  let soon: Promise<void> | undefined;

  const now = (): number => (scheduler ?? Date).now();

  function after(delay: number, work: () => void, isIdle?: boolean): Subscription {
    const timer = new Subscription();
    const fire = (): void => {
      timer.unsubscribe();
      work();
    };
    lifetime.add(timer);
    const wait = Math.min(delay, MAX_DELAY);
    aroundTimers(() => {
      // RxJS's own `asyncScheduler` would add more bytes than a plain timer does.
      const id = scheduler ? undefined : setTimeout(fire, wait);
      if (isIdle) (id as { unref?: () => void } | undefined)?.unref?.();
      timer.add(scheduler?.schedule(fire, wait) ?? (() => clearTimeout(id)));
    });
    return timer;
  }

  function log(event: ConfigEvent): void {
    const error = 'error' in event ? event.error : undefined;
    const isFailure = event.type === 'fetch-failed';
    const isRepeated = isFailure && isLasting(error!) && lastFailure === error!.message;
    if (isFailure || event.type === 'fetched') lastFailure = error?.message;
    try {
      if (error && !isRepeated) logger.warn(`[liveconfig] ${error.message}`, event);
      else logger.debug?.(`[liveconfig] ${event.type}`, event);
    } catch {
      // A broken logger has nowhere to be reported, and must not stop a fetch.
    }
  }

  function publish(...events: ConfigEvent[]): void {
    if (lifetime.closed) return;
    queue.push(...events);
    aroundNotifications(() => {
      changes$.next();
      for (const event of queue.splice(0)) {
        early = event.type === 'ready' ? undefined : early && [...early.slice(-99), event];
        log(event);
        events$.next(event);
      }
    });
  }

  function publishSoon(...events: ConfigEvent[]): void {
    queue.push(...events);
    soon ??= Promise.resolve().then(() => {
      soon = undefined;
      publish();
    });
  }

  lifetime.add(() => {
    changes$.complete();
    events$.complete();
  });

  return {
    lifetime,
    changes$,
    online$: watchNetwork(lifetime, options.online$),
    events$: new Observable((subscriber) => {
      early?.forEach((event) => subscriber.next(event));
      return events$.subscribe(subscriber);
    }),
    now,
    random,
    aroundTimers,
    after,
    publish,
    publishSoon,
  };
}
