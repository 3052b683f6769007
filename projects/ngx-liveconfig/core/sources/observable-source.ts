import { map, Observable, ReplaySubject, Subscription } from 'rxjs';
import { Engine, EngineSource } from '../client/engine';
import { ConfigError } from '../model/config-error';
import { ConfigValues, isEqual } from '../model/json-value';
import { ConfigSource, SourceRequest, SourceSnapshot } from '../model/config-source';

type Answer = () => SourceSnapshot;

/** One subscription of one client. Each value goes in by a fetch, and so is checked like any other. */
class Feed {
  readonly subscription = new Subscription();
  readonly #answers$ = new ReplaySubject<Answer>(1);
  #latest?: Answer;
  #taken?: Answer;
  #hasEnded = false;
  #isAsked = false;

  constructor(
    private readonly engine: Engine,
    readonly context: SourceRequest['context'] | undefined,
    values$: Observable<ConfigValues>,
  ) {
    const fail = (error: unknown): void =>
      void this.#push(() => {
        throw error;
      });
    const end = (): void => {
      this.#hasEnded = true;
      if (!this.#latest)
        fail(new ConfigError('source-failed', 'The observable ended with no value.'));
    };
    engine.lifetime.add(this.subscription);
    engine.aroundTimers(() =>
      this.subscription.add(
        values$.subscribe({
          next: (values) => void this.#push(() => ({ values })),
          error: (error: unknown) => {
            fail(error);
            end();
          },
          complete: end,
        }),
      ),
    );
  }

  /** True once it has nothing more to say, so that the next fetch has to subscribe again. */
  get isSpent(): boolean {
    // One that has let a whole fetch pass in silence may be a dead connection.
    return this.#latest ? this.#hasEnded && this.#taken === this.#latest : this.#isAsked;
  }

  answer(): Observable<SourceSnapshot> {
    this.#isAsked = true;
    return this.#answers$.pipe(map((answer) => (this.#taken = answer)()));
  }

  async #push(answer: Answer): Promise<void> {
    this.#answers$.next((this.#latest = answer));
    // The value may have come while subscribing, for a fetch that is about to take it.
    await undefined;
    // A fetch under way may have taken the value before this one.
    while (this.#taken !== answer && this.#latest === answer && !this.subscription.closed) {
      if ((await this.engine.client.fetch({ force: true })).outcome === 'throttled') return;
    }
  }
}

/**
 * A source for anything that pushes whole configs, such as a Firestore listener or a WebSocket.
 * Each value is a fetch; after an error it is subscribed to again, with backoff. A function is
 * called for each context, and marks the source as answering per context.
 */
export function observableSource(
  values$:
    Observable<ConfigValues> | ((context: SourceRequest['context']) => Observable<ConfigValues>),
): ConfigSource {
  const perContext = typeof values$ === 'function';
  const streamFor = perContext ? values$ : (): Observable<ConfigValues> => values$;
  const feeds = new WeakMap<Engine, Feed>();
  const source: EngineSource = {
    perContext,
    // No interval may keep the first fetch back, as that is what subscribes.
    ɵplugin: ({ client }) => ({ start: () => client.fetch({ force: true }) }),
    fetch({ context, ɵengine: engine }) {
      if (!engine) return streamFor(context).pipe(map((values) => ({ values })));
      const wanted = perContext ? context : undefined;
      let feed = feeds.get(engine);
      if (!feed || feed.isSpent || !isEqual(feed.context, wanted)) {
        feed?.subscription.unsubscribe();
        feeds.delete(engine);
        feeds.set(engine, (feed = new Feed(engine, wanted, streamFor(context))));
      }
      return feed.answer();
    },
  };
  return source;
}
