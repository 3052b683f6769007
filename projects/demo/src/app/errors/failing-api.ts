import { HttpBackend, HttpErrorResponse, HttpEvent, HttpRequest } from '@angular/common/http';
import { Injectable } from '@angular/core';
import { map, NEVER, Observable, timer } from 'rxjs';

const LATENCY = 80;

const ANSWERS = {
  '/api/shops': { status: 0 },
  '/api/reserve': { status: 409, error: { message: '[SOLD_OUT] stockRow is null' } },
  '/api/voucher': {
    status: 422,
    error: { code: 'VOUCHER_MINIMUM', message: 'total < min', params: { minimum: 40 } },
  },
  '/api/pay': {
    status: 402,
    error: { type: '/problems/card-declined', title: 'Issuer said 05', last4: '4242' },
  },
  '/api/gift-wrap': { status: 500, error: { message: '[WRAP_17] obj is null' } },
  '/api/stock': { status: 503, error: { code: 'STOCK_BUSY' } },
} satisfies Record<string, { status: number; error?: unknown }>;

export type FailingPath = keyof typeof ANSWERS;

/** What a request for this path fails with. */
export function failureOf(url: FailingPath): HttpErrorResponse {
  return new HttpErrorResponse({ url, ...ANSWERS[url] });
}

/** Plays the shop's API on a bad day: a known path fails, and any other never answers. */
@Injectable()
export class FailingApi implements HttpBackend {
  handle({ url }: HttpRequest<unknown>): Observable<HttpEvent<unknown>> {
    if (!Object.hasOwn(ANSWERS, url)) return NEVER;
    return timer(LATENCY).pipe(
      map(() => {
        throw failureOf(url as FailingPath);
      }),
    );
  }
}
