import { DOCUMENT, isPlatformBrowser } from '@angular/common';
import { ErrorHandler, inject, PLATFORM_ID } from '@angular/core';
import { ɵEngine, ɵfeatures } from 'ngx-liveconfig/internal';
import { fromEvent, map, merge } from 'rxjs';
import { field } from '../reading/error-facts';
import { Inbox } from './inbox';

/**
 * An `error` event without an error, bare or as Angular wraps it. It is a notice of a
 * `ResizeObserver`, or comes from another origin's script, and the app works on.
 */
function isEmptyEvent(error: unknown): boolean {
  return [error, field(error, 'cause')].some(
    (event) => field(event, 'type') === 'error' && field(event, 'lineno') !== undefined,
  );
}

/** Hears what the `ErrorHandler` and the window hear, and takes nothing away from either. */
export function watchUncaught(): void {
  const inbox = inject(Inbox);
  const raise = (error: unknown): void => {
    if (!isEmptyEvent(error)) inbox.post((dispatcher) => dispatcher.raise(error, 'uncaught'));
  };
  ɵfeatures.watchAppErrors(inject(ɵEngine), inject(ErrorHandler), raise);

  const window = inject(DOCUMENT).defaultView;
  if (!window || !isPlatformBrowser(inject(PLATFORM_ID))) return;
  const { aroundTimers, lifetime } = inject(ɵEngine);
  const errors$ = merge(
    fromEvent<PromiseRejectionEvent>(window, 'unhandledrejection').pipe(
      map(({ reason }): unknown => reason),
    ),
    fromEvent<ErrorEvent>(window, 'error').pipe(map((event): unknown => event.error ?? event)),
  );
  lifetime.add(aroundTimers(() => errors$.subscribe(raise)));
}
