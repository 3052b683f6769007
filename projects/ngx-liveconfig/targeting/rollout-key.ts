import {
  ConfigContext,
  customKey,
  DerivedKey,
  KeyOptions,
  SourceRequest,
} from 'ngx-liveconfig/core';
import { ɵjson, ɵkeys, ɵtoShare } from 'ngx-liveconfig/internal';

/** Options of {@link rolloutKey}. */
export interface RolloutKeyOptions extends KeyOptions {
  /** A bucket from 0 to 99 that the app already keeps for the user, in place of one made from `id`. */
  readonly bucket?: number | ((context: ConfigContext) => number | undefined);
}

/** Unlike a `booleanKey`, this key is given no other tool's flags, so other fields are notes. */
function withoutNotes(raw: unknown): unknown {
  const value: unknown = typeof raw === 'string' && /^\s*\{/.test(raw) ? JSON.parse(raw) : raw;
  if (!ɵjson.isRecord(value)) return value;
  const isRead = ([name]: [string, unknown]): boolean =>
    /^(enabled|ramp)$|percent|rollout/i.test(name);
  return Object.fromEntries(Object.entries(value).filter(isRead));
}

function readShare(raw: unknown, hasCome?: (at: number) => boolean): number {
  return ɵtoShare(withoutNotes(raw), hasCome);
}

/** Replaces a ramp that has begun by the share that it has reached, as a decoder knows no time. */
function atPresentStep(raw: unknown, hasCome: (at: number) => boolean): unknown {
  try {
    const share = readShare(raw, hasCome);
    return share === readShare(raw) ? raw : { enabled: true, rollout_percentage: share };
  } catch {
    // The decoder says what is wrong.
    return raw;
  }
}

/**
 * A flag for a share of users. It reads `true`, `false` or `{ "enabled": true,
 * "rollout_percentage": 25 }` from any source, with or without a `ramp`. A user's bucket is stable,
 * and independent of their bucket for any other flag. A server has no installation id, so give an
 * `id` or a `bucket` when it renders.
 */
export function rolloutKey(
  name: string,
  defaultValue = false,
  options: RolloutKeyOptions = {},
): DerivedKey<boolean> {
  const { bucket, ...keyOptions } = options;
  const shareKey = customKey(name, (raw) => readShare(raw), defaultValue ? 100 : 0, keyOptions);
  return ɵkeys.derive(
    [{ ...shareKey, ɵforUser: atPresentStep }],
    (values) => {
      const [share, context] = values as [number, SourceRequest['context']?];
      if (share === 0 || share === 100 || !context) return share === 100;
      const own = typeof bucket === 'function' ? bucket(context) : bucket;
      if (own !== undefined && !(own >= 0 && own < 100))
        throw new Error(`the bucket for "${name}" is ${own}, not 0 to 99`);
      return (own ?? ɵkeys.percentileOf(name, context.id)) < share;
    },
    true,
  );
}
