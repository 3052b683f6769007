import { map, Observable } from 'rxjs';
import { Route } from './route';
import { Revision } from './served-config';

/**
 * GET opens a stream of server-sent events, with one message for each change of the config.
 * It starts with the field `current`, by which an app can tell that its first fetch is outdated.
 */
export function eventsRoute(revision$: Observable<Revision>, keepAlive = 15_000): Route {
  return {
    GET(_, response) {
      response.writeHead(200, {
        'Content-Type': 'text/event-stream',
        // A proxy that compresses would hold messages back.
        'Cache-Control': 'no-store, no-transform',
      });
      // Some proxies pass the headers on only with the first bytes of the body.
      response.write(': open\n\n');
      const timer = setInterval(() => response.write(': keep-alive\n\n'), keepAlive);
      const changes = revision$
        .pipe(map(({ etag }, index) => `${index ? 'data' : 'current'}: ${etag}\n\n`))
        .subscribe((text) => response.write(text));
      response.on('close', () => {
        clearInterval(timer);
        changes.unsubscribe();
      });
      return Promise.resolve();
    },
  };
}
