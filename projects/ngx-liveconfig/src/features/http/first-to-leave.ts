import { HttpEvent } from '@angular/common/http';
import {
  defer,
  filter,
  finalize,
  mergeMap,
  Observable,
  ReplaySubject,
  startWith,
  takeUntil,
  tap,
} from 'rxjs';

type Events = Observable<HttpEvent<unknown>>;

/** Stands between the last interceptor and the backend. */
export type Exit = (send: () => Events) => Events;

/**
 * Makes an attempt at a request, and one more for each of `again$` until one of them has left the
 * interceptors. Only that one reaches the backend.
 */
export function firstToLeave<T>(
  attempt: (exit: Exit) => Observable<T>,
  again$: Observable<unknown>,
): Observable<T> {
  return defer(() => {
    let winner: number | undefined;
    const winner$ = new ReplaySubject<number>(1);
    // An async interceptor goes on after it has been unsubscribed from, and must come to an end.
    const echo$ = new ReplaySubject<HttpEvent<unknown>>(1);

    function leave(index: number, send: () => Events): Events {
      winner$.next((winner ??= index));
      if (winner !== index) return echo$;
      return send().pipe(
        tap({ next: (event) => echo$.next(event), error: (error) => echo$.error(error) }),
        finalize(() => echo$.complete()),
      );
    }

    return again$.pipe(
      takeUntil(winner$),
      startWith(undefined),
      mergeMap((_, index) =>
        attempt((send) => leave(index, send)).pipe(
          takeUntil(winner$.pipe(filter((first) => first !== index))),
        ),
      ),
    );
  });
}
