import { RouteConfigLoadEnd, RouteConfigLoadStart, Route, Router } from '@angular/router';
import { Observable } from 'rxjs';

// A script that is asked for this soon after the router began to load a route belongs to that route.
const ROUTE_WINDOW = 100;

/** Not every browser has these two fields. */
type Timing = PerformanceResourceTiming & { responseStatus?: number; contentType?: string };

function isGone({ responseStatus = 0, contentType }: Timing): boolean {
  // S3 answers 403 for a missing file, and many hosts of single-page apps answer with index.html.
  return [403, 404, 410].includes(responseStatus) || contentType === 'text/html';
}

function isImported({ name, initiatorType }: Timing, { scripts, baseURI }: Document): boolean {
  const tags = [...scripts].filter(({ src }) => src);
  const homes = [baseURI, ...tags.filter(({ type }) => type === 'module').map(({ src }) => src)];
  return (
    initiatorType === 'script' &&
    !tags.some(({ src }) => src === name) &&
    homes.some((home) => name.startsWith(home.replace(/[^/?#]*([?#].*)?$/, '')))
  );
}

/**
 * The URLs of lazy chunks that the host no longer has. Angular tells nobody when a `@defer` block
 * with `@error` fails, so only the browser's record of requests shows it. Routes are left out: a
 * navigation reports its own failure, and a preload is no reason to take the page away.
 */
export function missingScripts(document: Document, router: Router): Observable<string> {
  return new Observable((subscriber) => {
    if (typeof PerformanceObserver === 'undefined') return undefined;
    // A load that fails has no end event, and so stays.
    const routeLoads = new Map<Route, number>();
    subscriber.add(
      router.events.subscribe((event) => {
        if (event instanceof RouteConfigLoadStart) routeLoads.set(event.route, performance.now());
        if (event instanceof RouteConfigLoadEnd) routeLoads.delete(event.route);
      }),
    );
    const isOfRoute = ({ startTime }: Timing): boolean =>
      [...routeLoads.values()].some((start) => Math.abs(startTime - start) < ROUTE_WINDOW);
    const observer = new PerformanceObserver((list) => {
      for (const entry of list.getEntries() as Timing[]) {
        if (isGone(entry) && isImported(entry, document) && !isOfRoute(entry))
          subscriber.next(entry.name);
      }
    });
    observer.observe({ type: 'resource' });
    return () => observer.disconnect();
  });
}
