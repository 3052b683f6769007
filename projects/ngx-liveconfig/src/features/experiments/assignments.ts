import { ConfigError, ConfigSnapshot, ExperimentAssignment } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';

// As many as the record has room for. Each exposure rewrites it.
const MAX_EXPERIMENTS = 1000;

/** An experiment that a snapshot names, and the variant whose values the user gets. */
export interface Participation {
  readonly id: string;
  readonly assignment: ExperimentAssignment;
  readonly variant?: string;
}

/** Says so if a snapshot has more experiments than are followed. */
export function excessIn({ meta }: ConfigSnapshot): ConfigError | undefined {
  const experiments = meta?.['experiments'];
  return ɵjson.isRecord(experiments) && Object.keys(experiments).length > MAX_EXPERIMENTS
    ? new ConfigError(
        'limit-exceeded',
        'The config has over 1,000 experiments. The values of the rest apply, but they report no exposure and cannot be declined.',
      )
    : undefined;
}

/** The usable entries of `meta.experiments`, which any backend may have written. */
export function readAssignments({
  meta,
}: ConfigSnapshot): ReadonlyMap<string, ExperimentAssignment> {
  const experiments = meta?.['experiments'];
  const assignments = new Map<string, ExperimentAssignment>();
  for (const [id, entry] of Object.entries(ɵjson.isRecord(experiments) ? experiments : {})) {
    if (assignments.size === MAX_EXPERIMENTS) break;
    if (!ɵjson.isRecord(entry) || !Array.isArray(entry['names'])) continue;
    const { variant, names, baseline, variants } = entry;
    assignments.set(id, {
      variant:
        typeof variant === 'string' || typeof variant === 'number' ? String(variant) : undefined,
      names: [...new Set(names.filter((name) => typeof name !== 'object').map(String))],
      baseline: ɵjson.isRecord(baseline) ? baseline : undefined,
      variants: ɵjson.isRecord(variants)
        ? (variants as ExperimentAssignment['variants'])
        : undefined,
    });
  }
  return assignments;
}

/**
 * The raw value of a name for a user who is not simply in their assigned variants, given the
 * experiments that decide it and the value that the source sent.
 */
export function valueWith(
  name: string,
  experiments: readonly Participation[],
  sent: unknown,
): unknown {
  for (const { assignment, variant } of experiments) {
    if (variant === undefined) continue;
    if (!assignment.variants && variant === assignment.variant) return sent;
    const value = ɵjson.own(ɵjson.own(assignment.variants ?? {}, variant) ?? {}, name);
    if (value !== undefined) return value;
  }
  return ɵjson.own(experiments[0].assignment.baseline ?? {}, name);
}
