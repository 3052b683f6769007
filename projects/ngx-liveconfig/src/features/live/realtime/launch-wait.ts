import { ɵEngine } from 'ngx-liveconfig/internal';
import { filter, Subscription, take } from 'rxjs';
import { TabGroup } from '../tabs/tab-group';

const MAX_WAIT = 300;

/**
 * Holds a launch's request back until the stream is open. Sent after that it can miss no change, and
 * so serves as the catch-up too. Sent before, it cannot, however short the gap.
 */
export class LaunchWait {
  readonly #engine: ɵEngine;
  #timer = Subscription.EMPTY;
  #release?: (isCatchUp: boolean) => void;

  constructor(engine: ɵEngine, tabs: TabGroup) {
    this.#engine = engine;
    const released = new Promise<boolean>((resolve) => (this.#release = resolve));
    engine.use({ beforeRequest: () => this.#release && released });
    engine.lifetime.add(() => this.end());
    this.#restart();
    tabs.isLeader$.pipe(filter(Boolean), take(1)).subscribe(() => this.#restart());
    // A follower opens no stream, and gets what its leader catches up with.
    void tabs.isQueued().then((isQueued) => isQueued && this.end());
  }

  /** Gives the next step, which is the election or the connection, its time. */
  #restart(): void {
    if (!this.#release) return;
    const { readyTimeout = Infinity, fetchTimeout = Infinity } = this.#engine.options;
    const wait = Math.min(MAX_WAIT, readyTimeout / 10, fetchTimeout / 10);
    this.#timer.unsubscribe();
    this.#timer = this.#engine.after(wait, () => this.end());
  }

  /** Ends the wait, and says whether a request that was waiting now does the catching up. */
  end(isOpen = false): boolean {
    const release = this.#release;
    this.#release = undefined;
    this.#timer.unsubscribe();
    release?.(isOpen);
    return isOpen && !!release && this.#engine.state().requests.fetch === 'pending';
  }
}
