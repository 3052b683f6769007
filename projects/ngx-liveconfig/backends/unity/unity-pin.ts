import { SourceSnapshot, ɵConfigHost } from 'ngx-liveconfig/core';
import { appHost } from '../source-options';

/** Asks for the present settings, or for those behind a hash. */
export type AskUnity = (hash: string | null) => Promise<SourceSnapshot>;

/** Unity's hash freezes the settings, so it goes out only while the client is pinned. */
export async function askWithPin(ask: AskUnity, host?: ɵConfigHost): Promise<SourceSnapshot> {
  const hash = host?.status().pinned && host.store.layers().active.meta?.['configAssignmentHash'];
  if (!host || typeof hash !== 'string') return ask(null);

  const immediate = new Set(host.store.reader.immediateNames);
  // A hash may expire before the pin does. The client then holds the pinned values by itself.
  if (!immediate.size) {
    return ask(hash).catch((error: { status?: number }) => {
      if ([400, 404, 410].includes(error.status ?? 0)) return ask(null);
      throw error;
    });
  }
  const [pinned, present] = await Promise.all([ask(hash).catch(() => undefined), ask(null)]);
  if (!pinned) return present;
  const values = Object.fromEntries([
    ...Object.entries(pinned.values).filter(([name]) => !immediate.has(name)),
    ...Object.entries(present.values).filter(([name]) => immediate.has(name)),
  ]);
  return { ...pinned, values };
}

/** Fetches when frozen settings no longer do: the pin has ended, or a kill switch came into use. */
export function refetchPastPin(host: ɵConfigHost): void {
  const { client, store } = host;
  let wasPinned = false;
  let switches = 0;

  async function refetch(): Promise<void> {
    // A request in flight was made for the old state.
    if (host.status().fetch === 'pending') await client.fetch();
    client.markStale();
    await client.fetch();
  }

  appHost(host).changes$.subscribe(() => {
    const isPinned = !!host.featureStatus.pinned;
    const { size } = store.reader.immediateNames;
    const isDue = wasPinned && (!isPinned || size > switches);
    wasPinned = isPinned;
    switches = size;
    if (isDue) void Promise.resolve().then(refetch);
  });
}
