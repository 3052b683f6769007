import { ɵConfigHost } from 'ngx-liveconfig/core';

function sortProperties(_: string, value: unknown): unknown {
  return value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

/** Spells out everything that tabs must agree on. A hash could put two users in one group. */
export function groupName({ options, sync }: ɵConfigHost, baseHref?: string | null): string {
  // `setContext` may leave out the fields that named the app at its start.
  const { appId, environment } = options.context ?? {};
  const parts = [baseHref, appId, environment, sync.owner(), sync.context()];
  return `liveconfig:${JSON.stringify(parts, sortProperties)}`;
}
