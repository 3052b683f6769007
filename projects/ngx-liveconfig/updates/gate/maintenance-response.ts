import { inject, RESPONSE_INIT } from '@angular/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { UpdateGate } from './update-gate';

const DEFAULT_RETRY_SECONDS = 300;

/**
 * Has a server answer 503 for a page in maintenance, so that no crawler or cache keeps it.
 * `Retry-After` is the time until the expected end, or else 300 seconds.
 */
export function reportMaintenanceInResponse(): void {
  const response = inject(RESPONSE_INIT, { optional: true });
  if (!response) return;
  const { now } = inject(ɵEngine);
  const { status } = response;
  let isClosed = false;
  inject(UpdateGate).state$.subscribe(({ surface, expectedEnd }) => {
    const wasClosed = isClosed;
    isClosed = surface === 'maintenance';
    // It opens again if a redirect leads to an open route.
    if (!isClosed && !wasClosed) return;
    const seconds = expectedEnd ? Math.ceil((expectedEnd - now()) / 1000) : DEFAULT_RETRY_SECONDS;
    // The app may hold the `Headers` too, so that object is edited in place.
    const headers =
      response.headers instanceof Headers ? response.headers : new Headers(response.headers);
    if (isClosed) headers.set('Retry-After', String(Math.max(seconds, 1)));
    else headers.delete('Retry-After');
    Object.assign(response, { status: isClosed ? 503 : status, headers });
  });
}
