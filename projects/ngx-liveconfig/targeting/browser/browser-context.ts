import { ConfigContext } from 'ngx-liveconfig/core';
import { noteFirstOpen } from './first-open';
import { readUserAgent } from './read-user-agent';

const DAY = 86_400_000;
const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];

/** Options of {@link browserContext}. */
export interface BrowserContextOptions {
  /** Where the first launch is noted. Default: `localStorage`. */
  readonly storage?: Pick<Storage, 'getItem' | 'setItem'>;
  /** Default: the browser's own. A server can make one from a request's headers. */
  readonly navigator?: {
    readonly userAgent: string;
    readonly language?: string;
    readonly maxTouchPoints?: number;
  };
}

function withoutGaps<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}

/**
 * Adds what the browser knows to a context: `platform`, `browser`, `os`, `deviceCategory`,
 * `language`, `firstOpenAt`, and the signals `first_version`, `days_since_install` and
 * `day_of_week`. What the app gives wins. Outside a browser it adds nothing by itself. The values
 * are those of the moment of the call, so call it again for each `setContext()`, with the same
 * `appId` and `environment`.
 */
export function browserContext(
  context: ConfigContext = {},
  options: BrowserContextOptions = {},
): ConfigContext {
  const isBrowser = typeof document !== 'undefined';
  const device = options.navigator ?? (isBrowser ? navigator : undefined);
  if (!device) return context;
  const now = context.now ?? Date.now();
  // Newer versions of Node have a `localStorage` too, which all users would share.
  const first =
    isBrowser || options.storage ? noteFirstOpen(context, Date.now(), options.storage) : undefined;
  const firstOpenAt = context.firstOpenAt ?? first?.at;
  const signals = {
    first_version: first?.version,
    days_since_install:
      firstOpenAt === undefined ? undefined : Math.max(Math.floor((now - firstOpenAt) / DAY), 0),
    day_of_week: WEEKDAYS[new Date(now).getDay()],
  };
  return withoutGaps({
    platform: 'web',
    ...readUserAgent(device.userAgent, device.maxTouchPoints ?? 0),
    language: device.language,
    firstOpenAt,
    ...withoutGaps(context),
    signals: { ...withoutGaps(signals), ...context.signals },
  });
}
