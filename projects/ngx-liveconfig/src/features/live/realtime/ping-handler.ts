import { ɵConfigHost } from 'ngx-liveconfig/core';
import { retryDelay } from './retry-delay';

// The rest after a fetch. Pings that come meanwhile share the next one.
const BURST_WINDOW = 250;

/** Returns the function that takes a ping. A request starts after each ping, and one serves many. */
export function createPingHandler(host: ɵConfigHost, randomDelay: number): () => void {
  const { sync } = host;
  const wait = (delay: number): Promise<void> =>
    new Promise((resolve) => host.after(delay, resolve));
  let isDue = false;
  let isBusy = false;
  let failures = 0;

  async function fetchWhileDue(): Promise<void> {
    isBusy = true;
    while (isDue && !host.lifetime.closed) {
      // Even no delay is a microtask, which gathers the pings of one task.
      await (randomDelay && wait(randomDelay * host.random()));
      // A request in flight may have been answered before the change.
      if (sync.status().fetch === 'pending') await sync.fetch();
      isDue = false;
      const { outcome } = await sync.fetch(true);
      // A ping skips the client's backoff, as it may announce the cure, so it has a shorter one.
      failures = outcome === 'failed' ? failures + 1 : 0;
      await wait(failures ? retryDelay(failures, host.random()) : BURST_WINDOW);
    }
    isBusy = false;
  }

  return () => {
    if (!isDue) host.client.markStale();
    isDue = true;
    if (!isBusy) void fetchWhileDue();
  };
}
