import { ConfigChannel, ConfigError } from 'ngx-liveconfig/core';
import { defer, Observable, switchMap } from 'rxjs';
import { Sdk } from './load-sdk';
import { fromSdkError } from './sdk-error';
import { renewStreamAttempts } from './sdk-internals';

// The SDK does not say when it has connected, so a stream that lasts this long is taken to have.
const OPEN_AFTER = 1000;
const ONE_DAY = 86_400_000;
// After these the stream is still open, and has announced something that the SDK could not get.
const MISSED_CHANGE = /update-not-fetched|update-message-invalid/;

/** The SDK's realtime updates. */
export function firebaseChannel(load: () => Promise<Sdk>): ConfigChannel {
  return {
    connect: ({ after }) =>
      defer(load).pipe(
        switchMap(
          ({ api, instance }) =>
            new Observable<'open' | 'stale'>((subscriber) => {
              if (typeof api.onConfigUpdate !== 'function') {
                const message = 'Realtime updates need firebase 12.3 or later. Fetching works.';
                throw new ConfigError('invalid-option', message, { retryAfter: ONE_DAY });
              }
              subscriber.add(after(OPEN_AFTER, () => subscriber.next('open')));
              renewStreamAttempts(instance);
              // An error removes the listener at once, which keeps the SDK from reconnecting itself.
              return api.onConfigUpdate(instance, {
                next: () => subscriber.next('stale'),
                error: (error) =>
                  MISSED_CHANGE.test(error.code)
                    ? subscriber.next('stale')
                    : subscriber.error(fromSdkError(error)),
                complete: () => subscriber.complete(),
              });
            }),
        ),
      ),
  };
}
