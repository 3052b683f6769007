import {
  ChannelRequest,
  ConfigChannel,
  ConfigError,
  ConnectionState,
  ɵConfigHost,
} from 'ngx-liveconfig/core';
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
    private readonly host: ɵConfigHost,
    private readonly channel: ConfigChannel,
    private readonly onStale: () => void,
    private readonly outsideZone: (step: () => void) => void,
  ) {
    host.online$.pipe(distinctUntilChanged()).subscribe((isOnline) => {
      this.#isOnline = isOnline;
      // A stream that looks open may belong to the network that went away.
      if (isOnline) this.aim(this.#target);
      else if (this.#attempt.closed) this.#retry();
    });
    host.lifetime.add(() => this.#attempt.unsubscribe());
  }

  /** Drops the connection, and opens one for a context or rests in a state. */
  aim(target: ChannelRequest['context'] | ConnectionState): void {
    this.#target = target;
    this.#attempt.unsubscribe();
    this.#backoff.unsubscribe();
    this.#failures = this.#shortStreams = 0;
    this.#report(typeof target === 'string' ? target : 'connecting');
    this.#connect();
  }

  /** Takes over from a connection that has failed elsewhere. */
  resume(context: ChannelRequest['context'], cause: unknown): void {
    this.#target = context;
    this.#lose(toChannelError(cause));
  }

  #connect(): void {
    const { host } = this;
    const context = this.#target;
    const mustWait = [this.#attempt, this.#backoff, this.#retryAfter].some(({ closed }) => !closed);
    if (typeof context === 'string' || mustWait || host.lifetime.closed) return;
    const attempt = (this.#attempt = new Subscription());
    const next = (event: 'open' | 'stale' | 'closed'): void => {
      if (event === 'closed') return this.#report(event);
      if (event === 'open') {
        this.#failures = this.#shortStreams++;
        attempt.add(host.after(HEALTHY_AFTER, () => (this.#failures = this.#shortStreams = 0)));
        this.#report('open');
      }
      // Whatever changed before the stream opened was announced to nobody.
      this.onStale();
    };
    const complete = (): void => this.#lose();
    const error = (cause: unknown): void => this.#lose(toChannelError(cause));
    this.outsideZone(() => {
      try {
        const events$ = this.channel.connect({ context, after: host.after, ɵhost: host });
        attempt.add(events$.subscribe({ next, error, complete }));
      } catch (cause) {
        error(cause);
      }
    });
  }

  #lose(error?: ConfigError): void {
    const { host } = this;
    const retry = (): void => this.#retry();
    this.#attempt.unsubscribe();
    this.#backoff = host.after(retryDelay(++this.#failures, host.random()), retry);
    if (error?.retryAfter) {
      // A fleet that was sent away together should not come back together.
      const wait = Math.min(error.retryAfter, MAX_RETRY_AFTER) + retryDelay(1, host.random());
      this.#retryAfter = host.after(wait, retry);
    }
    if (error) host.publishSoon({ type: 'connection-failed', error });
    retry();
  }

  #retry(): void {
    if (typeof this.#target === 'string' || !this.#attempt.closed) return;
    this.#report(this.#isOnline ? 'reconnecting' : 'offline');
    if (this.#isOnline) this.#connect();
  }

  #report(state: ConnectionState): void {
    if (this.host.featureStatus.connection === state) return;
    this.host.featureStatus.connection = state;
    this.host.publishSoon();
  }
}

/** The original is dropped, since a socket's error holds its URL, and a URL may hold a token. */
function toChannelError(error: unknown): ConfigError {
  return error instanceof ConfigError ? error : new ConfigError('network', 'The channel failed.');
}
