import { ChannelRequest, ConfigChannel, ConfigError } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { BehaviorSubject, defer, Observable, switchMap, Unsubscribable } from 'rxjs';
import { Sdk } from './load-sdk';
import { OPEN_AFTER, readStream } from './read-stream';
import { fromSdkError } from './sdk-error';
import { OpenStream, streamOpener } from './sdk-internals';

type Request = ChannelRequest & { readonly ɵengine?: ɵEngine };
type FetchedVersion = BehaviorSubject<number | undefined>;

const ONE_DAY = 86_400_000;
// As in the SDK: a fleet spreads its fetches over seconds, and a version is asked for three times.
const MAX_SPREAD = 3000;
const RETRIES = 2;
// After these the stream is still open, and has announced something that the SDK could not get.
const MISSED_CHANGE = /update-not-fetched|update-message-invalid/;

/** Pings for each announced version until a fetch brings it, since fetches may lag behind. */
function listenToStream(
  open: OpenStream,
  { after, ɵengine: engine }: Request,
  fetched$: FetchedVersion,
): Observable<'open' | 'stale'> {
  return new Observable((subscriber) => {
    let announced = 0;
    let retries = 0;
    let due: Unsubscribable | undefined;

    function pingIfBehind(): void {
      due?.unsubscribe();
      due = undefined;
      if ((fetched$.value ?? 0) < announced) subscriber.next('stale');
    }

    /** A first launch is told the present version while the fetch that brings it is under way. */
    function pingAfterFetch(): void {
      if (engine?.state().requests.fetch !== 'pending') return pingIfBehind();
      const waiting = due;
      void engine.client.fetch().then(() => due === waiting && pingIfBehind());
    }

    function pingSoon(): void {
      due ??= after((engine?.random() ?? Math.random()) * MAX_SPREAD, pingAfterFetch);
    }

    /** The next stream may be minutes away, so a ping that is waiting goes out first. */
    function end(error?: unknown): void {
      if (due) pingIfBehind();
      if (error) subscriber.error(error);
      else subscriber.complete();
    }

    subscriber.add(() => due?.unsubscribe());
    subscriber.add(
      fetched$.subscribe((version = Infinity) => {
        if (version < announced && !due && retries-- > 0) pingSoon();
      }),
    );
    return readStream(open, after).subscribe({
      next(event) {
        if (typeof event === 'string') return subscriber.next(event === 'open' ? event : 'stale');
        announced = Math.max(announced, event);
        retries = RETRIES;
        pingSoon();
      },
      error: end,
      complete: end,
    });
  });
}

/** For an SDK whose private members have changed. It does not say when it has connected. */
function listenPublicly({ api, instance }: Sdk, { after }: Request): Observable<'open' | 'stale'> {
  return new Observable((subscriber) => {
    subscriber.add(after(OPEN_AFTER, () => subscriber.next('open')));
    // An error removes the listener at once, which keeps the SDK from reconnecting itself.
    return api.onConfigUpdate(instance, {
      next: () => subscriber.next('stale'),
      error: (error) =>
        MISSED_CHANGE.test(error.code)
          ? subscriber.next('stale')
          : subscriber.error(fromSdkError(error)),
      complete: () => subscriber.complete(),
    });
  });
}

/** Firebase's realtime updates. `fetched$` has the template version of each answer. */
export function firebaseChannel(load: () => Promise<Sdk>, fetched$: FetchedVersion): ConfigChannel {
  return {
    connect: (request) =>
      defer(load).pipe(
        switchMap((sdk) => {
          if (typeof sdk.api.onConfigUpdate !== 'function') {
            const message = 'Realtime updates need firebase 12.3 or later. Fetching works.';
            throw new ConfigError('invalid-option', message, { retryAfter: ONE_DAY });
          }
          const open = streamOpener(sdk.instance);
          return open ? listenToStream(open, request, fetched$) : listenPublicly(sdk, request);
        }),
      ),
  };
}
