import { ConfigContext } from 'ngx-liveconfig/core';
import { ɵio } from 'ngx-liveconfig/internal';

/** The first launch on this device. */
export interface FirstOpen {
  readonly at: number;
  readonly version?: string;
}

/** Synchronous, because the context is needed before the client and its storage exist. */
export type SyncStorage = Pick<Storage, 'getItem' | 'setItem'>;

interface Envelope {
  readonly format?: number;
  readonly data?: Partial<FirstOpen>;
}

function parse(text: string | null): Envelope {
  try {
    return (JSON.parse(text ?? '') as Envelope | null) ?? {};
  } catch {
    return {};
  }
}

/** Notes the first launch, and gives it back ever after. `undefined` if storage cannot keep it. */
export function noteFirstOpen(
  context: ConfigContext,
  now: number,
  given?: SyncStorage,
): FirstOpen | undefined {
  const name = ɵio.recordName(context, 'first-open');
  try {
    const storage = given ?? localStorage;
    const { format = 1, data } = parse(storage.getItem(name));
    if (format > 1) return undefined;
    if (typeof data?.at === 'number' && isFinite(data.at))
      return { at: data.at, version: data.version?.toString() };
    const first = { at: now, version: context.appVersion };
    storage.setItem(name, JSON.stringify({ format: 1, name, revision: now, data: first }));
    return first;
  } catch {
    // Taking each launch for the first would make every such user a new one for ever.
    return undefined;
  }
}
