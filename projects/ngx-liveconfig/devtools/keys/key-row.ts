import { ExperimentState } from 'ngx-liveconfig';
import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import type { Explanation, TemplateParameter } from 'ngx-liveconfig/targeting';
import type { Evaluation } from '../recording/provenance';
import { Share, shareReason } from './rollout';

/**
 * Where a value comes from. `earlier` is the last valid value of a key whose active one is not, and
 * `variant` is a value of a variant other than the one that the source assigned.
 */
export type Winner = 'override' | 'variant' | 'active' | 'earlier' | 'default';

/** All that is known of one name. */
export interface KeyRow {
  readonly name: string;
  /** Missing if no key declares the name. */
  readonly key?: ConfigKey;
  readonly group: string;
  readonly title?: string;
  readonly description?: string;
  /** Values that `config_categories` suggests. */
  readonly choices: readonly string[];
  /** What the app reads. */
  readonly value: unknown;
  /** What that was decoded from, unless it is the key's own default. */
  readonly raw: unknown;
  readonly layers: Readonly<Record<(typeof LAYERS)[number]['id'], unknown>>;
  readonly winner: Winner;
  /** The users who get the flag, if only some do. */
  readonly share?: Share;
  readonly sourceName?: string;
  readonly issue?: string;
  readonly isWaiting: boolean;
  readonly experiment?: ExperimentState;
  readonly parameter?: TemplateParameter;
  /** The names and expressions of the conditions that it has values for. */
  readonly conditions: readonly string[];
  /** The evaluations that made the two remote layers, where they are known. */
  readonly madeBy: { readonly active?: Evaluation; readonly fetched?: Evaluation };
  /** The active value is from an evaluation that this launch has not seen. */
  readonly isUnexplained: boolean;
}

export const LAYERS = [
  { id: 'default', label: 'Default' },
  { id: 'fetched', label: 'Fetched' },
  { id: 'active', label: 'Active' },
  { id: 'override', label: 'Override' },
] as const;

/** The winning branch of a template, in a few words. */
export function branchOf(explanation: Explanation | undefined): string | undefined {
  return (
    explanation?.condition ?? (explanation?.value === undefined ? undefined : 'Template default')
  );
}

/** Why a row has its value, in a few words. It evaluates conditions, so ask only for rows in view. */
export function reasonOf(row: KeyRow): string {
  return [originOf(row), shareReason(row.share, row.value)].filter(Boolean).join(' · ');
}

function originOf(row: KeyRow): string {
  const { name, winner, experiment, madeBy, sourceName } = row;
  if (winner === 'override') return 'Override';
  if (winner === 'earlier') return 'Last valid value';
  if (winner === 'variant') {
    return `${experiment?.id}: ${experiment?.variant ?? 'no variant'} (${experiment?.state})`;
  }
  const explanation = madeBy.active?.resolved.explain(name);
  if (winner === 'default') {
    const condition = explanation?.value === undefined && explanation?.condition;
    return condition ? `App default · ${condition}` : 'App default';
  }
  const branch = row.isUnexplained ? 'Earlier evaluation' : branchOf(explanation);
  return [sourceName ?? (branch ? '' : 'Remote'), branch, experiment?.variant]
    .filter(Boolean)
    .join(' · ');
}

/** Why a key would refuse a raw value, if it would. */
export function refusalOf(key: ConfigKey | undefined, raw: unknown): string | undefined {
  try {
    if (raw !== undefined) key?.decode(raw);
    return undefined;
  } catch (error) {
    return `The key refuses this: ${ɵjson.messageOf(error)}.`;
  }
}
