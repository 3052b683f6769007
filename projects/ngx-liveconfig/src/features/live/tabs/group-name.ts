import { ɵEngine } from 'ngx-liveconfig/internal';

function sortProperties(_: string, value: unknown): unknown {
  return value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

/** Spells out everything that tabs must agree on. A hash could put two users in one group. */
export function groupName({ options, state }: ɵEngine, baseHref?: string | null): string {
  // `setContext` may leave out the fields that named the app at its start.
  const { appId, environment } = { ...options.context, ...state().context };
  const parts = [baseHref, appId, environment, state().owner.user, state().context];
  return `liveconfig:${JSON.stringify(parts, sortProperties)}`;
}
