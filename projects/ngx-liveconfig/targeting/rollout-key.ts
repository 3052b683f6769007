import {
  ConfigContext,
  customKey,
  DerivedKey,
  KeyOptions,
  SourceRequest,
} from 'ngx-liveconfig/core';
import { ɵkeys, ɵshareOf, ɵtoShare } from 'ngx-liveconfig/internal';

/** Options of {@link rolloutKey}. */
export interface RolloutKeyOptions extends KeyOptions {
  /** A bucket from 0 to 99 that the app already keeps for the user, in place of one made from `id`. */
  readonly bucket?: number | ((context: ConfigContext) => number | undefined);
}

/** Replaces a ramp that has begun by the share that it has reached, as a decoder knows no time. */
function atPresentStep(raw: unknown, hasCome: (at: number) => boolean): unknown {
  const share = ɵshareOf(raw, hasCome);
  return share === ɵshareOf(raw) ? raw : { enabled: true, rollout_percentage: share };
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
  const shareKey = customKey(name, ɵtoShare, defaultValue ? 100 : 0, keyOptions);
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
