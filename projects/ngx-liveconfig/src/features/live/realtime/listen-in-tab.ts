import { ConnectionState, ɵConfigHost } from 'ngx-liveconfig/core';
import { Observable } from 'rxjs';
import { Connection } from './connection';
import { observableChannel } from './observable-channel';

/**
 * Listens to an observable that may emit in this tab alone. It counts as open from the start, and
 * may end. Only after an error is there a gap, and so something to reconnect and catch up with.
 */
export function listenInTab(
  host: ɵConfigHost,
  pings$: Observable<unknown>,
  onStale: () => void,
  outsideZone: (step: () => void) => void,
): void {
  const report = (state: ConnectionState): void => {
    host.featureStatus.connection = state;
    host.publishSoon();
  };
  const reconnect = (error: unknown): void => {
    const channel = observableChannel(pings$);
    new Connection(host, channel, onStale, outsideZone).resume({ id: '' }, error);
  };
  report('open');
  outsideZone(() =>
    host.lifetime.add(
      pings$.subscribe({ next: onStale, error: reconnect, complete: () => report('closed') }),
    ),
  );
}
