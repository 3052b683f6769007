import {
  HttpClient,
  HttpErrorResponse,
  provideHttpClient,
  withInterceptors,
} from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { ErrorHandler } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ConfigValues } from 'ngx-liveconfig/core';
import {
  ErrorMessage,
  ErrorMessages,
  errorMessagesInterceptor,
  ErrorMessagesOptions,
  ErrorReport,
  withErrorMessages,
} from 'ngx-liveconfig/errors';
import { launchApp } from './angular-world';
import { collect, World } from './world';

export const GENERIC_TEXT = 'Something went wrong. Please try again.';

export function httpError(body: unknown, status = 500) {
  return new HttpErrorResponse({ error: body, status, url: '/api' });
}

/** An app with error messages, the interceptor and an `ErrorHandler` of its own. */
export class ErrorWorld extends World {
  readonly reports: ErrorReport[] = [];
  /** What the app's own handler got. */
  readonly handled: unknown[] = [];
  emitted: ErrorMessage[] = [];
  errors!: ErrorMessages;

  get http() {
    return TestBed.inject(HttpClient);
  }

  get requests() {
    return TestBed.inject(HttpTestingController);
  }

  get texts() {
    return this.errors.messages().map(({ text }) => text);
  }

  async open(
    options: ErrorMessagesOptions = {},
    values: ConfigValues = {},
    setup: Parameters<typeof launchApp>[1] = {},
  ) {
    this.backend.values = values;
    const handleError = (error: unknown) => this.handled.push(error);
    launchApp(this, {
      options: setup.options,
      features: [
        withErrorMessages({ reporter: (report) => this.reports.push(report), ...options }),
        ...(setup.features ?? []),
      ],
      providers: [
        { provide: ErrorHandler, useValue: { handleError } },
        provideHttpClient(withInterceptors([errorMessagesInterceptor])),
        provideHttpClientTesting(),
        ...(setup.providers ?? []),
      ],
    });
    this.errors = TestBed.inject(ErrorMessages);
    this.emitted = collect(this.errors.message$);
    await this.clock.advance(0);
  }

  /** Hands errors to the `ErrorHandler`, as Angular does. */
  async throw(...errors: unknown[]) {
    for (const error of errors) TestBed.inject(ErrorHandler).handleError(error);
    await this.clock.advance(0);
  }

  /** Fails the one open request for this address. */
  async fail(url: string, body: object | string | null = null, status = 500) {
    this.requests.expectOne(url).flush(body, { status, statusText: 'Failed' });
    await this.clock.advance(0);
  }
}
