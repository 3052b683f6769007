import { HttpContext, HttpInterceptorFn } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import {
  AppError,
  AppErrorOptions,
  ErrorCatalogue,
  ErrorEntry,
  ErrorMessage,
  ErrorMessages,
  errorMessagesInterceptor,
  ErrorMessagesOptions,
  ErrorParams,
  ErrorReport,
  ExtractedError,
  RcErrorToast,
  SKIP_ERROR_MESSAGE,
  withErrorMessages,
} from 'ngx-liveconfig/errors';
import { Observable } from 'rxjs';

const params: ErrorParams = { name: 'a', count: 1, isLast: true };
const entry: ErrorEntry = { message: { en: 'Sold out' }, severity: 'fatal', silent: false };
const defaults: ErrorCatalogue = { SOLD_OUT: entry, OTHER: 'Sorry' };
const options: ErrorMessagesOptions = {
  defaults,
  key: 'messages',
  prefix: 'error_',
  language: () => 'en',
  duration: 1,
  stormGap: 1,
  showServerText: true,
  classify: ({ status, severity }) => (status ? severity : undefined),
  extract: (error): ExtractedError => ({ code: 'A', params, serverText: String(error) }),
  reporter: ({ code, isMessageMissing }: ErrorReport) => isMessageMissing && code,
};

export class SoldOut extends AppError {
  constructor(cause: unknown) {
    super('SOLD_OUT', { cause, params } satisfies AppErrorOptions);
  }
}

export const features = [withErrorMessages(), withErrorMessages(options)];
export const interceptor: HttpInterceptorFn = errorMessagesInterceptor;
export const quiet = new HttpContext().set(SKIP_ERROR_MESSAGE, true);

@Component({
  selector: 'app-errors',
  imports: [RcErrorToast],
  template: `<rc-error-toast label="Errors" dismissLabel="Close" />`,
})
export class Errors {
  constructor() {
    const errors = inject(ErrorMessages);
    errors.show(new SoldOut(errors.textOf(new Error()) satisfies string));
    errors.dismiss(errors.messages()[0].id);
    errors.message$ satisfies Observable<ErrorMessage>;
  }
}
