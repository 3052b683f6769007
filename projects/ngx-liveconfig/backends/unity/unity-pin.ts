import { SourceSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson, ɵmembershipOf } from 'ngx-liveconfig/internal';

/** Asks for the present settings, or for those behind a hash. */
export type AskUnity = (hash: string | null) => Promise<SourceSnapshot>;

/** Unity's hash freezes the settings, so it goes out only while the client is pinned. */
export async function askWithPin(ask: AskUnity, engine?: ɵEngine): Promise<SourceSnapshot> {
  const app = engine && ɵmembershipOf(engine).app;
  const hash = app?.status().pinned && engine?.state().active.meta?.['configAssignmentHash'];
  if (!app || typeof hash !== 'string') return ask(null);

  const immediateNames = new Set(app.reader.immediateNames);
  // A hash may expire before the pin does. The client then holds the pinned values by itself.
  if (!immediateNames.size) {
    return ask(hash).catch((error: { status?: number }) => {
      if ([400, 404, 410].includes(error.status ?? 0)) return ask(null);
      throw error;
    });
  }
  const [pinned, present] = await Promise.all([ask(hash).catch(() => undefined), ask(null)]);
  return pinned ? ɵjson.withImmediate(pinned, present.values, { immediateNames }) : present;
}

/** Fetches when frozen settings no longer do: the pin has ended, or a kill switch came into use. */
export function refetchPastPin(engine: ɵEngine): void {
  const { client } = engine;
  const app = ɵmembershipOf(engine).app;
  let wasPinned = false;
  let switches = 0;

  async function refetch(): Promise<void> {
    // A request in flight was made for the old state.
    if (engine.status().fetch === 'pending') await client.fetch();
    client.markStale();
    await client.fetch();
  }

  app.changes$.subscribe(() => {
    const isPinned = !!app.status().pinned;
    const { size } = app.reader.immediateNames;
    const isDue = wasPinned && (!isPinned || size > switches);
    wasPinned = isPinned;
    switches = size;
    if (isDue) void Promise.resolve().then(refetch);
  });
}
