import { ɵEngine } from 'ngx-liveconfig/internal';
import { retryDelay } from './retry-delay';

// The rest after a fetch. Pings that come meanwhile share the next one.
const BURST_WINDOW = 250;

/** Returns the function that takes a ping. A request starts after each ping, and one serves many. */
export function createPingHandler(engine: ɵEngine, randomDelay: number): () => void {
  const { client } = engine;
  const wait = (delay: number): Promise<void> =>
    new Promise((resolve) => engine.after(delay, resolve));
  let isDue = false;
  let isBusy = false;
  let failures = 0;

  async function fetchWhileDue(): Promise<void> {
    isBusy = true;
    while (isDue && !engine.lifetime.closed) {
      // Even no delay is a microtask, which gathers the pings of one task.
      await (randomDelay && wait(randomDelay * engine.random()));
      // A request in flight may have been answered before the change.
      if (engine.state().requests.fetch === 'pending') await client.fetch();
      isDue = false;
      const { outcome } = await client.fetch({ force: true });
      // A ping skips the client's backoff, as it may announce the cure, so it has a shorter one.
      failures = outcome === 'failed' ? failures + 1 : 0;
      await wait(failures ? retryDelay(failures, engine.random()) : BURST_WINDOW);
    }
    isBusy = false;
  }

  return () => {
    if (!isDue) client.markStale();
    isDue = true;
    if (!isBusy) void fetchWhileDue();
  };
}
