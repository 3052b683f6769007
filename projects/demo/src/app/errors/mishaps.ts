import { HttpClient } from '@angular/common/http';
import { AppError } from 'ngx-liveconfig/errors';
import { catchError, interval, mergeMap, of, take, timeout, TimeoutError } from 'rxjs';
import { FailingPath, failureOf } from './failing-api';

const STORM_SIZE = 40;

/** One way for the shop to go wrong. */
export interface Mishap {
  readonly kind: string;
  /** What a shopper would see if nothing worded it. */
  readonly raw: string;
  readonly code: string;
  /** An error like the one that it raises, to show its wording beforehand. */
  readonly sample: unknown;
  /** One that raises many errors calls `count` for each. */
  readonly raise: (http: HttpClient, count: () => void) => void;
}

/** Nobody catches the error, so it comes by the interceptor and again by the `ErrorHandler`. */
function request(path: FailingPath): Pick<Mishap, 'sample' | 'raise'> {
  return { sample: failureOf(path), raise: (http) => http.get(path).subscribe() };
}

function thrown(error: Error): Pick<Mishap, 'sample' | 'raise'> {
  return {
    sample: error,
    raise: () => {
      throw error;
    },
  };
}

const rejection = new Error('wishlist.save() failed');

export const MISHAPS: readonly Mishap[] = [
  {
    kind: 'Unknown code',
    raw: '500 [WRAP_17] obj is null',
    code: 'WRAP_17',
    ...request('/api/gift-wrap'),
  },
  {
    kind: 'Code in brackets',
    raw: '409 [SOLD_OUT] stockRow is null',
    code: 'SOLD_OUT',
    ...request('/api/reserve'),
  },
  {
    kind: 'Code field',
    raw: '422 { code: "VOUCHER_MINIMUM" }',
    code: 'VOUCHER_MINIMUM',
    ...request('/api/voucher'),
  },
  {
    kind: 'problem+json',
    raw: '402 { type: "/problems/card-declined" }',
    code: '/problems/card-declined',
    ...request('/api/pay'),
  },
  {
    kind: 'Timeout',
    raw: 'TimeoutError: Timeout has occurred',
    code: 'timeout',
    sample: new TimeoutError(),
    raise: (http) => http.get('/api/delivery').pipe(timeout(500)).subscribe(),
  },
  { kind: 'Offline', raw: '0 Unknown Error', code: 'offline', ...request('/api/shops') },
  {
    kind: 'App error',
    raw: 'AppError: BAG_FULL',
    code: 'BAG_FULL',
    ...thrown(new AppError('BAG_FULL', { params: { max: 20 } })),
  },
  {
    kind: 'Plain throw',
    raw: 'TypeError: glaze is undefined',
    code: 'generic',
    ...thrown(new TypeError('glaze is undefined')),
  },
  {
    kind: 'Unhandled rejection',
    raw: String(rejection),
    code: 'generic',
    sample: rejection,
    raise: () => void Promise.reject(rejection),
  },
  {
    kind: 'Storm',
    raw: `${STORM_SIZE} × 503 { code: "STOCK_BUSY" }`,
    code: 'STOCK_BUSY',
    sample: failureOf('/api/stock'),
    raise: (http, count) =>
      interval(20)
        .pipe(
          take(STORM_SIZE),
          mergeMap(() => http.get('/api/stock').pipe(catchError(() => of(null)))),
        )
        .subscribe(count),
  },
];
