import { ChannelRequest, ConfigChannel, ConfigError, ConnectionState } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { distinctUntilChanged, Subscription } from 'rxjs';
import { retryDelay } from './retry-delay';

// A stream that ends sooner does not reset the backoff, or a server that hangs up would be hammered.
const HEALTHY_AFTER = 5000;
const MAX_RETRY_AFTER = 86_400_000;

/** Keeps one channel connected. */
export class Connection {
  /** Whom to connect for, or else what to report in the meantime. */
  #target: ChannelRequest['context'] | ConnectionState = 'closed';
  #attempt = Subscription.EMPTY;
  #backoff = Subscription.EMPTY;
  #retryAfter = Subscription.EMPTY;
  #failures = 0;
  #shortStreams = 0;
  #isOnline = true;

  constructor(
    private readonly engine: ɵEngine,
    private readonly channel: ConfigChannel,
    private readonly hear: (event: 'open' | 'stale') => void,
    private readonly report: (state: ConnectionState) => void,
    private readonly onCurrent?: (version: string) => void,
  ) {
    engine.online$.pipe(distinctUntilChanged()).subscribe((isOnline) => {
      this.#isOnline = isOnline;
      // A stream that looks open may belong to the network that went away.
      if (isOnline) this.aim(this.#target);
      else if (this.#attempt.closed) this.#retry();
    });
    engine.lifetime.add(() => this.#attempt.unsubscribe());
  }

  /** Drops the connection, and opens one for a context or rests in a state. */
  aim(target: ChannelRequest['context'] | ConnectionState): void {
    this.#target = target;
    this.#attempt.unsubscribe();
    this.#backoff.unsubscribe();
    this.#failures = this.#shortStreams = 0;
    this.report(typeof target === 'string' ? target : 'connecting');
    this.#connect();
  }

  /** Takes over from a connection that has failed elsewhere. */
  resume(context: ChannelRequest['context'], cause: unknown): void {
    this.#target = context;
    this.#lose(toChannelError(cause));
  }

  #connect(): void {
    const { engine } = this;
    const context = this.#target;
    const mustWait = [this.#attempt, this.#backoff, this.#retryAfter].some(({ closed }) => !closed);
    if (typeof context === 'string' || mustWait || engine.lifetime.closed) return;
    const attempt = (this.#attempt = new Subscription());
    const next = (event: 'open' | 'stale' | 'closed'): void => {
      if (event === 'closed') return this.report(event);
      if (event === 'open') {
        this.#failures = this.#shortStreams++;
        attempt.add(engine.after(HEALTHY_AFTER, () => (this.#failures = this.#shortStreams = 0)));
        this.report('open');
      }
      this.hear(event);
    };
    const complete = (): void => this.#lose();
    const error = (cause: unknown): void => this.#lose(toChannelError(cause));
    engine.aroundTimers(() => {
      try {
        const request = {
          context,
          after: engine.after,
          ɵengine: engine,
          ɵonCurrent: this.onCurrent,
        };
        attempt.add(this.channel.connect(request).subscribe({ next, error, complete }));
      } catch (cause) {
        error(cause);
      }
    });
  }

  #lose(error?: ConfigError): void {
    const { engine } = this;
    const retry = (): void => this.#retry();
    this.#attempt.unsubscribe();
    this.#backoff = engine.after(retryDelay(++this.#failures, engine.random()), retry);
    if (error?.retryAfter) {
      // A fleet that was sent away together should not come back together.
      const wait = Math.min(error.retryAfter, MAX_RETRY_AFTER) + retryDelay(1, engine.random());
      this.#retryAfter = engine.after(wait, retry);
    }
    if (error) engine.publishSoon({ type: 'connection-failed', error });
    retry();
  }

  #retry(): void {
    if (typeof this.#target === 'string' || !this.#attempt.closed) return;
    this.report(this.#isOnline ? 'reconnecting' : 'offline');
    if (this.#isOnline) this.#connect();
  }
}

/** The original is dropped, since a socket's error holds its URL, and a URL may hold a token. */
function toChannelError(error: unknown): ConfigError {
  return error instanceof ConfigError ? error : new ConfigError('network', 'The channel failed.');
}
