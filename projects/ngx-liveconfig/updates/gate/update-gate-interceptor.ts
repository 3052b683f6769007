import { HttpErrorResponse, HttpEvent, HttpHandlerFn, HttpRequest } from '@angular/common/http';
import { inject, Injector } from '@angular/core';
import { Observable, tap } from 'rxjs';
import { GateClock } from './gate-clock';
import { UpdateGate } from './update-gate';

/**
 * Rechecks the policy when a request is answered with 426 or 503, and passes the error on.
 * The status alone closes nothing: only the policy does.
 */
export function updateGateInterceptor(
  request: HttpRequest<unknown>,
  next: HttpHandlerFn,
): Observable<HttpEvent<unknown>> {
  // Not the gate itself, whose `currentVersion` may be what is making this request.
  const injector = inject(Injector);
  return next(request).pipe(
    tap({
      error(error: unknown) {
        if (!(error instanceof HttpErrorResponse) || ![426, 503].includes(error.status)) return;
        // For its message about a missing provider.
        injector.get(UpdateGate);
        injector.get(GateClock).recheck();
      },
    }),
  );
}
