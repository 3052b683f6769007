import {
  HttpContextToken,
  HttpEvent,
  HttpEventType,
  HttpHandlerFn,
  HttpRequest,
} from '@angular/common/http';
import { inject } from '@angular/core';
import { ɵfeatures } from 'ngx-liveconfig/internal';
import { Observable, tap } from 'rxjs';
import { Inbox } from './flow/inbox';
import { OwnRequests } from './flow/own-requests';

/** Set it to true in a request's `HttpContext`, and its failure is neither shown nor reported. */
export const SKIP_ERROR_MESSAGE = /* @__PURE__ */ new HttpContextToken<boolean>(() => false);

/**
 * Shows and reports a failed request, even if its caller catches the error, which is passed on.
 * List it first, so that it sees only what the other interceptors could not mend.
 */
export function errorMessagesInterceptor(
  request: HttpRequest<unknown>,
  next: HttpHandlerFn,
): Observable<HttpEvent<unknown>> {
  const inbox = inject(Inbox, { optional: true }) ?? ɵfeatures.missingFeature('withErrorMessages');
  const isOwn =
    inject(OwnRequests).includes(request) || request.context.get(ɵfeatures.IS_CONFIG_REQUEST);
  return next(request).pipe(
    tap({
      next({ type }) {
        if (type === HttpEventType.Response)
          inbox.post((dispatcher) => dispatcher.requestSucceeded(request));
      },
      error(thrown: unknown) {
        // Another interceptor may throw anything, and only objects can be remembered.
        const error = Object(thrown) as object;
        const isSkipped = isOwn || request.context.get(SKIP_ERROR_MESSAGE);
        inbox.post((dispatcher) =>
          isSkipped ? dispatcher.skip(error) : dispatcher.requestFailed(request, error),
        );
      },
    }),
  );
}
