import { ConnectionState } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { Observable } from 'rxjs';
import { Connection } from './connection';
import { observableChannel } from './observable-channel';

/**
 * Listens to an observable that may emit in this tab alone. It counts as open from the start, and
 * may end. Only after an error is there a gap, and so something to reconnect and catch up with.
 */
export function listenInTab(
  engine: ɵEngine,
  pings$: Observable<unknown>,
  onStale: () => void,
  report: (state: ConnectionState) => void,
): void {
  const reconnect = (error: unknown): void => {
    const channel = observableChannel(pings$);
    new Connection(engine, channel, onStale, report).resume({ id: '' }, error);
  };
  report('open');
  engine.aroundTimers(() =>
    engine.lifetime.add(
      pings$.subscribe({ next: onStale, error: reconnect, complete: () => report('closed') }),
    ),
  );
}
