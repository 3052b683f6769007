import { Observable, Unsubscribable } from 'rxjs';
import type { ConfigHost } from '../client/config-host';
import { SourceRequest } from '../model/config-source';

/** What a channel gets for one connection. */
export interface ChannelRequest {
  /** Who is listening. With a source that is not per context, a missing `id` is empty. */
  readonly context: SourceRequest['context'];
  /** A timer on the client's clock. */
  readonly after: (delay: number, work: () => void) => Unsubscribable;
  /** For the library's own channels: the client that listens. */
  readonly ɵhost?: ConfigHost;
}

/** A way to hear that the config has changed. The client reconnects and catches up. */
export interface ConfigChannel {
  /**
   * Makes one connection. It emits `open` once no change can be missed, and `stale` for each change.
   * It emits `closed` if it has nothing to listen to for now, and will open again by itself.
   * It errors or completes when the connection is lost; a `ConfigError` can carry `retryAfter`.
   */
  connect(request: ChannelRequest): Observable<'open' | 'stale' | 'closed'>;
}
