import {
  ChannelRequest,
  ConfigChannel,
  ConfigError,
  sseChannel,
  SseMessage,
} from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson, ɵmergeConnections } from 'ngx-liveconfig/internal';
import {
  catchError,
  distinctUntilChanged,
  EMPTY,
  endWith,
  filter,
  from,
  map,
  Observable,
  of,
  startWith,
  switchMap,
  take,
  takeWhile,
} from 'rxjs';
import { EventStreams, readEvent } from './event-streams';
import { OfrepSession } from './ofrep-session';
import { openStream, ServiceAccess } from './open-stream';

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
  { urls, ownOrigin }: EventStreams,
  request: ChannelRequest,
  session: OfrepSession,
  access: ServiceAccess,
): EventsOrEnd {
  function isPing({ data }: SseMessage): boolean {
    const query = readEvent(data);
    session.query = query ?? session.query;
    return query !== undefined;
  }
  const streams = urls.map((url) =>
    sseChannel(url, {
      filter: isPing,
      credentials: access.credentials === 'omit' ? 'omit' : undefined,
      fetch: openStream(request, new URL(url).origin === ownOrigin ? access : undefined),
      // `openStream` knows whether silence means anything.
      idleTimeout: Infinity,
    }).connect(request),
  );
  return ɵmergeConnections(streams).pipe(
    endWith(undefined),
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
  access: ServiceAccess,
): Events {
  function offered(): EventStreams | undefined {
    const { offer } = session;
    return ɵjson.isEqual(offer?.context, request.context) ? offer?.streams : undefined;
  }

  function listenWhileInUse(streams: EventStreams): EventsOrEnd {
    return (session.inUse?.(streams.inactivityDelay) ?? of(true)).pipe(
      switchMap((isInUse, index) => {
        if (!isInUse) return of('closed' as const);
        // The protocol wants a fetch without conditions after a rest.
        if (index) Object.assign(session, { needsWholeAnswer: true, query: '' });
        return listen(offered() ?? streams, request, session, access);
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
