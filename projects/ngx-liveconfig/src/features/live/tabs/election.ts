import { ɵEngine } from 'ngx-liveconfig/internal';
import { fromEvent, Observable, Subscription } from 'rxjs';
import { TabChannel } from './tab-channel';

const PING_INTERVAL = 10_000;
const PING_TIMEOUT = 2000;
// After this tab was itself held up, its timer may run before an answer that is already waiting.
const PING_ATTEMPTS = 2;

/** What an election needs from its tab. */
export interface Voter extends TabChannel, Pick<ɵEngine, 'after'> {
  readonly document: Document;
  readonly locks: LockManager;
}

/**
 * Stands for leader while subscribed, and emits whether this tab leads. Followers ask and the
 * leader answers, because a hidden page gets its messages at once but its timers once a minute.
 */
export function standForElection(name: string, voter: Voter): Observable<boolean> {
  const { after, document, locks, messages$, post } = voter;
  return new Observable((subscriber) => {
    let isLeader = false;
    let claim: AbortController | undefined;
    let timer: Subscription | undefined;

    function become(leader: boolean): void {
      isLeader = leader;
      watch(PING_INTERVAL);
      if (leader) post({ type: 'pong' });
      subscriber.next(leader);
    }

    function request(steal: boolean): void {
      claim?.abort();
      const { signal } = (claim = new AbortController());
      const hold = (): Promise<void> =>
        new Promise((release) => {
          if (signal.aborted) return release();
          signal.addEventListener('abort', () => release());
          become(true);
        });
      locks.request(name, steal ? { steal } : { signal }, hold).catch((error: unknown) => {
        if (signal.aborted) return;
        // Anything but a theft means that locks are denied here, as in a sandboxed frame.
        const isStolen = (error as Error | undefined)?.name === 'AbortError';
        if (isStolen) request(false);
        become(!isStolen);
      });
    }

    function watch(delay: number, unanswered = 0): void {
      timer?.unsubscribe();
      if (isLeader || document.hidden) return;
      timer = after(delay, () => {
        if (unanswered === PING_ATTEMPTS) return request(true);
        post({ type: 'ping' });
        watch(PING_TIMEOUT, unanswered + 1);
      });
    }

    subscriber.add(fromEvent(document, 'visibilitychange').subscribe(() => watch(0)));
    subscriber.add(
      messages$.subscribe(({ type }) => {
        if (type === 'ping' && isLeader) post({ type: 'pong' });
        if (type === 'pong') watch(PING_INTERVAL);
      }),
    );
    request(false);
    watch(PING_TIMEOUT);
    return () => {
      claim?.abort();
      timer?.unsubscribe();
    };
  });
}
