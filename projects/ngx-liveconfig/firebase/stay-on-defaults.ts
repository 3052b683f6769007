import { FetchResult, ɵConfigHost, ɵwrap } from 'ngx-liveconfig/core';

/**
 * Keeps a client from fetching at all. A failed fetch would leave a retry timer, and an empty
 * config would be handed to the browser as a fresh one, in place of its cache.
 */
export function stayOnDefaults({ sync, store, publish }: ɵConfigHost): void {
  const skip = (): Promise<FetchResult> => Promise.resolve({ outcome: 'throttled' });
  const { fullContext } = sync;
  let context = sync.context();
  ɵwrap(sync, {
    load: () => undefined,
    start: skip,
    fetch: skip,
    context: () => context,
    fullContext: () => ({ ...context, id: context.id || fullContext().id }),
    setContext(next) {
      context = next;
      // A derived key may depend on who reads it.
      store.reader.invalidate();
      publish();
      return skip();
    },
  });
}
