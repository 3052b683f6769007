import type { AnyProviderEvent, EvaluationContext, Provider } from '@openfeature/web-sdk';
import { ConfigError } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';

const EVENTS = ['READY', 'CONFIGURATION_CHANGED', 'STALE', 'ERROR'] as const;

/** What a provider's events, and the errors that it throws, have in common. */
interface Report {
  readonly message?: string;
  readonly code?: string;
  readonly errorCode?: string;
}

/** Hears that a provider's answers may have changed, with the reason if they are now stale. */
export type ProviderListener = (staleness?: ConfigError) => void;

export function assertProvider(provider: Provider | undefined): void {
  if (typeof provider?.resolveBooleanEvaluation === 'function' && provider.runsOn !== 'server')
    return;
  throw new ConfigError(
    'invalid-option',
    'Give openFeatureSource() a provider for the OpenFeature web SDK, or a function that makes one.',
  );
}

/**
 * Takes a provider through its life, as the SDK would but without its global state. A provider has
 * one context at a time, so requests take turns.
 */
export class ProviderDriver {
  provider?: Provider;
  isClosed = false;
  /** Whether the provider has shown that it has loaded its flags. */
  hasLoaded = false;
  /** What the provider has reported and not yet recovered from. */
  fault?: ConfigError;

  readonly #listeners = new Set<ProviderListener>();
  #handlers = new Subscription();
  #queue: Promise<unknown>;
  /** A `broken` provider has a client that runs, and is closed before it starts again. */
  #phase: 'new' | 'running' | 'broken' = 'new';
  /** The context of the last request, the last that the provider got, and the one it answers for. */
  #asked?: EvaluationContext;
  #given?: EvaluationContext;
  #held?: EvaluationContext;
  #activity?: 'call' | 'evaluation';
  /** Changes of context that were given up on, and whose answers may still arrive. */
  #overdue = 0;
  #giveUp?: () => void;
  #onReady?: () => void;

  /** `predecessor` has driven the same provider, and closed it. */
  constructor(
    private readonly create: () => Provider | PromiseLike<Provider>,
    predecessor?: ProviderDriver,
  ) {
    this.#given = predecessor && predecessor.#given;
    this.#queue = this.#untilTimeout(predecessor && predecessor.#queue);
  }

  /** Returns the step that leaves. The last one to leave closes the provider. */
  join(listener: ProviderListener): () => void {
    this.#listeners.add(listener);
    return () => {
      this.#listeners.delete(listener);
      this.isClosed = !this.#listeners.size;
      if (this.isClosed) this.#queue = this.#close();
    };
  }

  /** Whether the provider answers for this context just now. */
  holds(context?: EvaluationContext): boolean {
    return !!this.#held && ɵjson.isEqual(this.#held, context);
  }

  /** Whether another client has moved the provider to a context of its own. */
  hasLeft(context?: EvaluationContext): boolean {
    const isContested = this.#listeners.size > 1 && !!this.provider?.onContextChange;
    return isContested && !ɵjson.isEqual(this.#asked, context);
  }

  /** Brings the provider to a context, and does `work` before the next request has its turn. */
  withContext<T>(context: EvaluationContext, signal: AbortSignal, work: () => T): Promise<T> {
    signal.addEventListener('abort', () => {
      if ((signal.reason as Report).code === 'timeout') this.#giveUp?.();
    });
    const turn = this.#queue.then(async () => {
      signal.throwIfAborted();
      await this.#reach(context, signal);
      return work();
    });
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  /** Some providers emit events as they evaluate, which must not set off more evaluations. */
  evaluate<T>(work: (provider: Provider) => T): T {
    const outer = this.#activity;
    this.#activity = 'evaluation';
    try {
      return work(this.provider!);
    } finally {
      this.#activity = outer;
    }
  }

  /** Has the next request initialize the provider again. It is not closed, which some do not survive. */
  markUnloaded(): void {
    this.#phase = 'new';
  }

  async #reach(context: EvaluationContext, signal: AbortSignal): Promise<void> {
    const { code, errorCode = code } = Object(this.fault?.cause) as Report;
    // Only another context, such as that of a user who has signed in, can mend a fatal error.
    if (errorCode === 'PROVIDER_FATAL' && ɵjson.isEqual(this.#asked, context)) throw this.fault;
    this.#asked = context;
    this.#activity = 'call';
    try {
      if (this.#phase !== 'running') await this.#start(context, signal);
      if (!this.holds(context) && !signal.aborted) await this.#change(context);
    } catch (cause) {
      throw (this.fault = cause instanceof ConfigError ? cause : this.#errorOf('failed', cause));
    } finally {
      this.#activity = undefined;
    }
  }

  async #start(context: EvaluationContext, signal: AbortSignal): Promise<void> {
    if (this.#phase === 'broken') await this.#untilTimeout(this.#close());
    this.#phase = 'new';
    const provider = this.provider ?? (await this.create());
    if (this.isClosed) return;
    if (!this.provider) this.#listenTo(provider);
    // One that has run before may still have the last user's flags. Unleash's takes no context here.
    const isCurrent = !this.#given || ɵjson.isEqual(this.#given, context);
    const takesContext = isCurrent && !!provider.initialize?.length;
    if (takesContext) this.#given = context;
    this.fault = undefined;
    await new Promise<void>((resolve, reject) => {
      // A second call could start a second client, so only the provider's word ends a long wait.
      this.#onReady = () => signal.aborted && resolve();
      Promise.resolve(provider.initialize?.(context)).then(resolve, reject);
    });
    // LaunchDarkly's resolves when it has failed, and says so only here.
    if (/ERROR|FATAL/.test(provider.status ?? '')) {
      this.#phase = 'broken';
      throw this.fault ?? new Error('it could not load its flags');
    }
    this.#phase = 'running';
    if (takesContext) this.#held = context;
    else if (this.fault && provider.onContextChange) throw this.fault;
  }

  async #change(context: EvaluationContext): Promise<void> {
    const provider = this.provider!;
    const last = this.#given ?? {};
    this.#given = context;
    this.#held = undefined;
    if (provider.onContextChange) {
      this.fault = undefined;
      const call = Promise.resolve(provider.onContextChange(last, context));
      if (!(await this.#untilTimeout(call))) {
        this.#overdue++;
        const onEnd = (isDone: boolean): void => {
          this.#overdue--;
          // Its answer may have replaced that of a later call.
          const isLast = this.#given === context;
          this.#held = isDone && isLast ? context : undefined;
          if (this.#held) this.fault = undefined;
          if (this.#held || !isLast) this.#tell();
        };
        call.then(
          () => onEnd(true),
          () => onEnd(false),
        );
        throw new Error('it did not take the new context in time');
      }
      // Several providers report a failed change by an event alone, and keep the last user's flags.
      if (this.fault) throw this.fault;
    }
    this.#held = context;
  }

  /** False if a request has timed out first, so that a call that hangs holds up no later one. */
  #untilTimeout(call?: Promise<unknown>): Promise<boolean> {
    return new Promise((resolve, reject) => {
      this.#giveUp = () => resolve(false);
      Promise.resolve(call).then(() => resolve(true), reject);
    });
  }

  #listenTo(provider: Provider): void {
    assertProvider(provider);
    this.provider = provider;
    this.hasLoaded = !provider.initialize;
    this.#handlers = new Subscription();
    for (const event of EVENTS) {
      const type = `PROVIDER_${event}` as AnyProviderEvent;
      const handler = (report?: Report): void => this.#hear(event, report);
      provider.events?.addHandler(type, handler);
      this.#handlers.add(() => provider.events?.removeHandler(type, handler));
    }
  }

  #hear(event: (typeof EVENTS)[number], report?: Report): void {
    const hadFault = !!this.fault;
    if (event === 'ERROR') {
      // ConfigCat's reports each missing flag in this way.
      if (this.#activity === 'evaluation') return;
      this.fault = this.#errorOf('failed', report);
      if (hadFault) return;
    } else if (event !== 'STALE') {
      this.fault = undefined;
      this.hasLoaded = true;
      this.#onReady?.();
      // It has recovered by itself from a failed start.
      if (!this.#activity) this.#phase = 'running';
    }
    if (this.#activity) return;
    if (this.#overdue) this.#held = undefined;
    this.#tell(event === 'STALE' ? this.#errorOf('has stale flags', report, 'network') : undefined);
  }

  #tell(staleness?: ConfigError): void {
    for (const listener of this.#listeners) listener(staleness);
  }

  #errorOf(what: string, cause: unknown, code: ConfigError['code'] = 'source-failed'): ConfigError {
    const { message = typeof cause === 'string' ? cause : '' } = Object(cause) as Report;
    const reason = message ? `: ${String(message).slice(0, 200).replace(/\.$/, '')}` : '';
    return new ConfigError(code, `The OpenFeature provider ${what}${reason}.`, { cause });
  }

  async #close(): Promise<void> {
    const { provider } = this;
    this.provider = this.#held = undefined;
    this.#handlers.unsubscribe();
    try {
      await provider?.onClose?.();
    } catch {
      // Nothing is asked of it any more.
    }
  }
}
