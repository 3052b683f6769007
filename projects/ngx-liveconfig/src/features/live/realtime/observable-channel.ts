import { ConfigChannel } from 'ngx-liveconfig/core';
import { Observable } from 'rxjs';

// An observable does not say when it has connected, so one that lasts this long is taken to have.
const OPEN_AFTER = 1000;

/** Makes a channel of an observable that holds a connection, such as a WebSocket. */
export function observableChannel(pings$: Observable<unknown>): ConfigChannel {
  return {
    connect: ({ after }) =>
      new Observable((subscriber) => {
        subscriber.add(after(OPEN_AFTER, () => subscriber.next('open')));
        return pings$.subscribe({
          next: () => subscriber.next('stale'),
          error: (error: unknown) => subscriber.error(error),
          complete: () => subscriber.complete(),
        });
      }),
  };
}
