import { ɵConfigHost, ɵtimeLeft } from 'ngx-liveconfig/core';
import { fromEvent, Subscription } from 'rxjs';
import { TabGroup } from '../tabs/tab-group';

// Shares of the interval. Followers come after the leader, so they ask only if it has not.
const JITTER = 0.1;
const FOLLOWER_LAG = 0.15;
// Flicking through tabs should not make a request for each.
const CHECK_GAP = 2000;

/** Polls until the client ends. It never forces, so every wait of the fetcher holds. */
export function startPolling(
  host: ɵConfigHost,
  tabs: TabGroup,
  document: Document,
  interval: number,
): void {
  const { after, lifetime, now, options, random, sync } = host;
  const minimum = options.minimumFetchInterval ?? options.source.minimumFetchInterval ?? 0;
  const period = Math.max(interval, minimum);
  const peerTimeout = Math.min(options.fetchTimeout ?? 10_000, period);
  let state = sync.state();
  /** The last success of any tab, or this tab's last attempt. */
  let since = now();
  let peerAskedAt: number | undefined;
  let isLeader = false;
  let isOnline = true;
  let timer: Subscription | undefined;
  let check: Subscription | undefined;

  const isPaused = (): boolean => document.hidden || !isOnline;
  const freshFor = (): number => ɵtimeLeft(state?.at, minimum, now());

  function schedule(): void {
    timer?.unsubscribe();
    if (isPaused()) return;
    const stretch = 1 + random() * JITTER + (isLeader ? 0 : FOLLOWER_LAG);
    const delay = Math.max(
      ɵtimeLeft(since, period * stretch, now()),
      ɵtimeLeft(peerAskedAt, peerTimeout * stretch, now()),
      freshFor(),
    );
    timer = after(delay, () => {
      // A timer may run a moment before the clock agrees, and the fetch would then be throttled.
      if (!freshFor()) {
        since = now();
        void sync.fetch();
      }
      schedule();
    });
  }

  function onVisibilityChange(): void {
    schedule();
    check?.unsubscribe();
    if (document.hidden) return;
    check = after(ɵtimeLeft(state?.at, CHECK_GAP, now()), () => {
      if (!isPaused()) void sync.fetch();
    });
  }

  host.changes$.subscribe(() => {
    if (sync.state() === state) return;
    state = sync.state();
    since = state?.at ?? now();
    peerAskedAt = undefined;
    check?.unsubscribe();
    schedule();
  });
  tabs.isLeader$.subscribe((value) => {
    isLeader = value;
    schedule();
  });
  tabs.peerRequests$.subscribe(() => {
    peerAskedAt = now();
    schedule();
  });
  lifetime.add(
    host.online$.subscribe((value) => {
      isOnline = value;
      schedule();
    }),
  );
  lifetime.add(fromEvent(document, 'visibilitychange').subscribe(onVisibilityChange));
  if (document.defaultView) {
    lifetime.add(
      fromEvent<PageTransitionEvent>(document.defaultView, 'pageshow').subscribe((event) => {
        if (event.persisted) onVisibilityChange();
      }),
    );
  }
}
