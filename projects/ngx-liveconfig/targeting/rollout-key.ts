import {
  booleanKey,
  ConfigContext,
  customKey,
  DerivedKey,
  KeyOptions,
  numberKey,
  SourceRequest,
} from 'ngx-liveconfig/core';
import { ɵkeys } from 'ngx-liveconfig/internal';
import { bucketOf, PERCENT } from './bucket';

/** Options of {@link rolloutKey}. */
export interface RolloutKeyOptions extends KeyOptions {
  /** A bucket from 0 to 99 that the app already keeps for the user, in place of one made from `id`. */
  readonly bucket?: number | ((context: ConfigContext) => number | undefined);
}

function readShare(raw: unknown): number {
  const value: unknown = typeof raw === 'string' && /^\s*\{/.test(raw) ? JSON.parse(raw) : raw;
  const isOn = booleanKey('enabled').decode;
  if (typeof value !== 'object') return isOn(value) ? 100 : 0;
  const { enabled, rollout_percentage: share = 100, ...others } = value as Record<string, unknown>;
  // A misspelt percentage must not read as "everyone".
  const misspelt = Object.keys(others).find((name) => /percent|rollout/i.test(name));
  if (misspelt) throw new Error(`expected "rollout_percentage", not "${misspelt}"`);
  if (enabled === undefined)
    throw new Error('expected true, false or { "enabled", "rollout_percentage" }');
  return isOn(enabled) ? numberKey('rollout_percentage', 0, { min: 0, max: 100 }).decode(share) : 0;
}

/**
 * A flag for a share of users. It reads `true`, `false` or `{ "enabled": true, "rollout_percentage": 25 }`
 * from any source. A user's bucket is stable, and independent of their bucket for any other flag.
 */
export function rolloutKey(
  name: string,
  defaultValue = false,
  options: RolloutKeyOptions = {},
): DerivedKey<boolean> {
  const { bucket, ...keyOptions } = options;
  return ɵkeys.derive(
    [customKey(name, readShare, defaultValue ? 100 : 0, keyOptions)],
    (values) => {
      const [share, context] = values as [number, SourceRequest['context']?];
      if (share === 0 || share === 100 || !context) return share === 100;
      const own = typeof bucket === 'function' ? bucket(context) : bucket;
      if (own !== undefined && !(own >= 0 && own < 100))
        throw new Error(`the bucket for "${name}" is ${own}, not 0 to 99`);
      return (own ?? bucketOf(name, context.id) / PERCENT) < share;
    },
    true,
  );
}
