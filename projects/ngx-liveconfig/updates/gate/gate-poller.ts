import { DOCUMENT, isPlatformServer } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import { ɵEngine, ɵfeatures, ɵio } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';
import { GateState } from './gate-state';
import { UPDATE_GATE_OPTIONS } from './update-gate-options';
import { onVisibilityChange } from './visibility';

// A share of the interval. It only shortens, so that the interval is the longest wait.
const JITTER = 0.2;
// Flicking through tabs should not make a request for each.
const CHECK_GAP = 5000;

/**
 * Has a visible tab ask for the policy now and then, unless something else keeps it current.
 * It never forces, so the source's interval, the backoff and `Retry-After` all hold.
 */
export function pollForPolicy(): void {
  const { pollInterval: interval = 60_000 } = inject(UPDATE_GATE_OPTIONS);
  const { after, changes$, client, lifetime, now, online$, options, random, state, status } =
    inject(ɵEngine);
  const isPacedElsewhere = inject(ɵfeatures.SERVICES.pace, { optional: true });
  const neverAsks = isPlatformServer(inject(PLATFORM_ID)) || options.loadMode === 'local-only';
  if (!interval || isPacedElsewhere || neverAsks) return;

  const document = inject(DOCUMENT);
  const gate = inject(GateState);
  const minimum = options.minimumFetchInterval ?? options.source.minimumFetchInterval ?? 0;
  let { requests, sync } = state();
  let isOnline = true;
  let checkedAt: number | undefined;
  let timer: Subscription | undefined;

  function schedule(delay = Number(interval) * (1 - (1 - random()) * JITTER)): void {
    timer?.unsubscribe();
    if (document.hidden || !isOnline) return;
    timer = after(Math.max(delay, ɵio.timeLeft(sync?.at, minimum, now())), () => {
      schedule();
      // A gate that blocks asks on a timer of its own. A tab on standby does poll, since the one
      // that leads may be hidden and have lost its stream.
      if (status().connection !== 'open' && !gate.decision().isBlocking) void client.fetch();
    });
  }

  function check(): void {
    const wait = ɵio.timeLeft(checkedAt, CHECK_GAP, now());
    if (!wait && !document.hidden && isOnline) checkedAt = now();
    schedule(wait);
  }

  changes$.subscribe(() => {
    // The wait counts from the last request of any kind, or from another tab's answer.
    const next = state();
    const isAsked = next.requests.requests !== requests.requests;
    const isHandedIn = next.sync !== sync && requests.fetch !== 'pending';
    ({ requests, sync } = next);
    if (isAsked || isHandedIn) schedule();
  });
  lifetime.add(onVisibilityChange(document, check));
  lifetime.add(
    online$.subscribe((value) => {
      const hasChanged = value !== isOnline;
      isOnline = value;
      if (hasChanged) check();
    }),
  );
  schedule();
}
