import { ɵEngine, ɵio } from 'ngx-liveconfig/internal';
import { fromEvent, Subscription } from 'rxjs';
import { TabGroup } from '../tabs/tab-group';

// Shares of the interval. Followers come after the leader, so they ask only if it has not.
const JITTER = 0.1;
const FOLLOWER_LAG = 0.15;
// Flicking through tabs should not make a request for each.
const CHECK_GAP = 2000;

/** Polls until the client ends. It never forces, so every wait of the fetcher holds. */
export function startPolling(
  engine: ɵEngine,
  tabs: TabGroup,
  document: Document,
  interval: number,
): void {
  const { after, lifetime, now, options, random, client } = engine;
  const minimum = options.minimumFetchInterval ?? options.source.minimumFetchInterval ?? 0;
  const period = Math.max(interval, minimum);
  const peerTimeout = Math.min(options.fetchTimeout ?? 10_000, period);
  let state = engine.state().sync;
  /** The last success of any tab, or this tab's last attempt. */
  let since = now();
  let peerAskedAt: number | undefined;
  let isLeader = false;
  let isOnline = true;
  let timer: Subscription | undefined;
  let check: Subscription | undefined;

  const isPaused = (): boolean => document.hidden || !isOnline;
  const freshFor = (): number => ɵio.timeLeft(state?.at, minimum, now());

  function schedule(): void {
    timer?.unsubscribe();
    if (isPaused()) return;
    const stretch = 1 + random() * JITTER + (isLeader ? 0 : FOLLOWER_LAG);
    const delay = Math.max(
      ɵio.timeLeft(since, period * stretch, now()),
      ɵio.timeLeft(peerAskedAt, peerTimeout * stretch, now()),
      freshFor(),
    );
    timer = after(delay, () => {
      // A timer may run a moment before the clock agrees, and the fetch would then be throttled.
      if (!freshFor()) {
        since = now();
        void client.fetch();
      }
      schedule();
    });
  }

  function onVisibilityChange(): void {
    schedule();
    check?.unsubscribe();
    if (document.hidden) return;
    check = after(ɵio.timeLeft(state?.at, CHECK_GAP, now()), () => {
      if (!isPaused()) void client.fetch();
    });
  }

  engine.changes$.subscribe(() => {
    if (engine.state().sync === state) return;
    state = engine.state().sync;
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
    engine.online$.subscribe((value) => {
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
