import { ConfigValues, ExperimentAssignment, SourceSnapshot } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { Evaluation } from './evaluate-flag';

/** How a provider came to a flag's value. A snapshot lists these by key, as `meta.flags`. */
export interface OpenFeatureFlag {
  readonly key: string;
  /** Such as `STATIC`, `TARGETING_MATCH` or `SPLIT`. Providers add their own. */
  readonly reason?: string;
  readonly variant?: string;
  readonly metadata?: ConfigValues;
}

/** The part of a snapshot that a provider's flags fill. */
export interface Flags {
  readonly values: ConfigValues;
  readonly meta?: ConfigValues;
}

function partOf({ meta }: Flags, name: 'flags' | 'experiments'): [string, unknown][] {
  const part = meta?.[name];
  return ɵjson.isRecord(part) ? Object.entries(part) : [];
}

/**
 * Lays evaluations over earlier flags, of which the last that has a name wins. A flag that failed or
 * was not evaluated stays as it was, since a provider cannot list its flags.
 */
export function layOver(
  earlier: readonly Flags[],
  evaluations: Iterable<[string, Evaluation]>,
  isExperiment: (flag: OpenFeatureFlag) => boolean,
): SourceSnapshot {
  const values = new Map(earlier.flatMap((one) => Object.entries(one.values)));
  const flags = new Map(earlier.flatMap((one) => partOf(one, 'flags')));
  const experiments = new Map(earlier.flatMap((one) => partOf(one, 'experiments')));
  for (const [key, { found, errorCode }] of evaluations) {
    if (errorCode) continue;
    experiments.delete(key);
    if (!found) {
      values.delete(key);
      flags.delete(key);
      continue;
    }
    const { value, reason, variant, flagMetadata: metadata } = found.details;
    const flag: OpenFeatureFlag = {
      key,
      ...(reason && { reason }),
      ...(variant && { variant }),
      ...(metadata && { metadata }),
    };
    values.set(key, value);
    flags.set(key, flag);
    if (variant && isExperiment(flag)) experiments.set(key, { variant, names: [key] });
  }
  return {
    values: Object.fromEntries(values),
    meta: {
      flags: Object.fromEntries(flags),
      experiments: Object.fromEntries(experiments) as Record<string, ExperimentAssignment>,
    },
  };
}
