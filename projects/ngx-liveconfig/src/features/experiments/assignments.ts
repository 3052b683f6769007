import {
  ConfigError,
  ConfigSnapshot,
  ExperimentAssignment,
  ɵisRecord,
  ɵown,
} from 'ngx-liveconfig/core';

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
  return ɵisRecord(experiments) && Object.keys(experiments).length > MAX_EXPERIMENTS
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
  for (const [id, entry] of Object.entries(ɵisRecord(experiments) ? experiments : {})) {
    if (assignments.size === MAX_EXPERIMENTS) break;
    if (!ɵisRecord(entry) || !Array.isArray(entry['names'])) continue;
    const { variant, names, baseline, variants } = entry;
    assignments.set(id, {
      variant:
        typeof variant === 'string' || typeof variant === 'number' ? String(variant) : undefined,
      names: [...new Set(names.filter((name) => typeof name !== 'object').map(String))],
      baseline: ɵisRecord(baseline) ? baseline : undefined,
      variants: ɵisRecord(variants) ? (variants as ExperimentAssignment['variants']) : undefined,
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
    const value = ɵown(ɵown(assignment.variants ?? {}, variant) ?? {}, name);
    if (value !== undefined) return value;
  }
  return ɵown(experiments[0].assignment.baseline ?? {}, name);
}
