import {
  ChannelRequest,
  ConfigChannel,
  ConfigError,
  sseChannel,
  SseMessage,
} from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import {
  catchError,
  distinctUntilChanged,
  EMPTY,
  endWith,
  filter,
  from,
  map,
  merge,
  Observable,
  of,
  startWith,
  switchMap,
  take,
  takeWhile,
} from 'rxjs';
import { EventStreams, readEvent } from './event-streams';
import { OfrepSession } from './ofrep-session';

type Events = ReturnType<ConfigChannel['connect']>;
/** A channel's events, and `undefined` when a stream has ended. */
type EventsOrEnd = Observable<'open' | 'stale' | 'closed' | undefined>;

/** Only a whole answer names the streams: not a 304, the cache, another tab or a server's page. */
function askForStreams({ client }: ɵEngine, session: OfrepSession): Events {
  session.needsWholeAnswer = true;
  return from(client.ready).pipe(
    switchMap(() => client.status$),
    filter(({ fetch }) => fetch !== 'pending'),
    take(1),
    // A fetch that failed is tried again anyway.
    switchMap(({ fetch }) => (fetch === 'failed' ? EMPTY : of('stale' as const))),
  );
}

function listen(
  urls: readonly string[],
  request: ChannelRequest,
  session: OfrepSession,
  credentials?: RequestCredentials,
): EventsOrEnd {
  function isPing({ data }: SseMessage): boolean {
    const query = readEvent(data);
    session.query = query ?? session.query;
    return query !== undefined;
  }
  const streams = urls.map((url) =>
    sseChannel(url, { credentials, filter: isPing }).connect(request).pipe(endWith(undefined)),
  );
  return merge(...streams).pipe(
    catchError(({ code, status, retryAfter }: ConfigError) => {
      // The secret in the URL may have expired, and the next answer has a new one.
      if (status && status < 500 && status !== 429) session.offer = undefined;
      // The original names the URL's path.
      const problem = status ? `answered ${status}` : 'failed';
      throw new ConfigError(code, `The OFREP event stream ${problem}.`, { status, retryAfter });
    }),
  );
}

/** One connection to the streams that the service offers this client. */
export function connectToStreams(
  request: ChannelRequest,
  engine: ɵEngine,
  session: OfrepSession,
  credentials?: RequestCredentials,
): Events {
  function offered(): EventStreams | undefined {
    const { offer } = session;
    return ɵjson.isEqual(offer?.context, request.context) ? offer?.streams : undefined;
  }

  function listenWhileInUse({ inactivityDelay }: EventStreams): EventsOrEnd {
    return (session.inUse?.(inactivityDelay) ?? of(true)).pipe(
      switchMap((isInUse, index) => {
        if (!isInUse) return of('closed' as const);
        // The protocol wants a fetch without conditions after a rest.
        if (index) Object.assign(session, { needsWholeAnswer: true, query: '' });
        return listen(offered()?.urls ?? [], request, session, credentials);
      }),
    );
  }

  return session.answers$.pipe(
    startWith(undefined),
    map(offered),
    // Each opening fetches, so following a URL that is signed anew in each answer would never end.
    distinctUntilChanged((a, b) => a?.urls.length === b?.urls.length),
    switchMap((streams): EventsOrEnd => {
      if (!streams) return askForStreams(engine, session);
      return streams.urls.length ? listenWhileInUse(streams) : of('closed');
    }),
    takeWhile((event) => event !== undefined),
  );
}
