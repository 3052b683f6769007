import { defer, endWith, filter, map, merge, Observable, takeWhile } from 'rxjs';

type ChannelEvent = 'open' | 'stale' | 'closed';
type Events = Observable<ChannelEvent>;

/**
 * Makes one connection of several. It is lost when any of them is, and closed only when all are.
 * `pings` are observables that tell of changes too, and may end.
 */
export function mergeConnections(
  connections: readonly Events[],
  pings: readonly Observable<unknown>[] = [],
): Events {
  return defer(() => {
    const resting = new Set<number>();
    const watch = (events$: Events, index: number): Observable<ChannelEvent | undefined> =>
      events$.pipe(
        filter((event) => {
          if (event === 'open') resting.delete(index);
          if (event !== 'closed') return true;
          return resting.add(index).size === connections.length + pings.length;
        }),
        endWith(undefined),
      );
    const stale$ = merge(...pings).pipe(map(() => 'stale' as const));
    return merge(...connections.map(watch), stale$).pipe(takeWhile((event) => event !== undefined));
  });
}
