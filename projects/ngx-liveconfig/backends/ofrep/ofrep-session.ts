import { ConfigContext } from 'ngx-liveconfig/core';
import { Observable, Subject } from 'rxjs';
import { EventStreams } from './event-streams';

/** What one client's fetches and its stream tell each other. None of it is stored. */
export class OfrepSession {
  /** The streams of the last whole answer, and the context that it was for. */
  offer?: { readonly context: ConfigContext; readonly streams: EventStreams };
  /** Emits after each whole answer. */
  readonly answers$ = new Subject<void>();
  /** What an event said, for the next request alone. */
  query = '';
  /** While true, requests go without an ETag. */
  needsWholeAnswer = false;
  /** The failed flags that have been reported. */
  failures: ReadonlySet<string> = new Set();
  /** Whether the app has been out of sight for less than a delay. Set once realtime is in use. */
  inUse?: (delay: number) => Observable<boolean>;
}
