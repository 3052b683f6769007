import { count, Finding, isError, Place } from '../finding';
import { AS_HELP, AS_OPTION, Config } from '../input/read-config';
import { findLostDigits } from '../input/written-numbers';
import { AppKeys, KEYS_OPTIONS, KeysOptions, loadKeys, TSCONFIG_HELP } from '../keys/load-keys';
import { checkJsonTexts, checkServable, checkTemplateFields } from './check-content';
import { checkFit } from './check-fit';
import { checkKeys } from './check-keys';
import { checkLimits } from './check-limits';
import { checkPolicy, checkStrayFields } from './check-policy';
import { checkRamps } from './check-ramps';
import {
  POLICY_HELP,
  POLICY_OPTIONS,
  PolicyOptions,
  PolicySource,
  toPolicySource,
} from './policy-source';

export const CHECK_OPTIONS = {
  ...KEYS_OPTIONS,
  strict: { type: 'boolean' },
  'no-limits': { type: 'boolean' },
  ...POLICY_OPTIONS,
  ...AS_OPTION,
} as const;

export const CHECK_HELP = `  -k, --keys FILE         Run the app's keys file, and check every value against its keys
${TSCONFIG_HELP}
      --strict            Fail on warnings too
      --no-limits         Leave out Firebase's limits
${POLICY_HELP}
${AS_HELP}`;

/** The values of {@link CHECK_OPTIONS}. */
export interface CheckOptions extends PolicyOptions, KeysOptions {
  readonly strict?: boolean;
  readonly 'no-limits'?: boolean;
}

/** The same options, with the keys file run, so that any number of configs can be judged. */
export interface Checks extends Partial<AppKeys> {
  readonly policy: PolicySource;
  readonly strict?: boolean;
  readonly hasLimits: boolean;
}

/** The outcome of all checks. The findings are in the order of the file. */
export interface Verdict {
  readonly ok: boolean;
  readonly errors: number;
  readonly warnings: number;
  readonly findings: readonly Finding[];
}

const byPlace = (a: Place, b: Place): number => a.line - b.line || a.column - b.column;

/** Several platforms, branches or keys can come upon the same fault. */
function distinctInOrder(findings: Finding[]): Finding[] {
  const seen = new Set<string>();
  return findings.sort(byPlace).filter((finding, index) => {
    // Most findings are alone at their place, and need no comparing.
    const neighbours = [findings[index - 1], findings[index + 1]];
    if (neighbours.every((other) => !other || byPlace(other, finding))) return true;
    const text = JSON.stringify(finding);
    return !seen.has(text) && seen.add(text);
  });
}

export async function loadChecks(options: CheckOptions): Promise<Checks> {
  const policy = toPolicySource(options);
  return {
    policy,
    ...(await loadKeys(options)),
    strict: options.strict,
    hasLimits: !options['no-limits'],
  };
}

/** With `isHostedAsIs` false, the file is going to be converted to JSON first. */
export function judge(config: Config, checks: Checks, isHostedAsIs = true): Verdict {
  const { policy, keys, strict, hasLimits } = checks;
  const misfits = checkFit(config, keys, policy.names);
  const all = [
    ...config.findings,
    ...(isHostedAsIs ? checkServable(config) : []),
    ...misfits,
    ...(config.template ? findLostDigits(config, 'in a template') : []),
    ...checkTemplateFields(config),
    ...checkJsonTexts(config),
    ...checkRamps(config, !!keys),
    ...checkPolicy(config, policy),
    ...checkStrayFields(config, policy, keys),
    ...(hasLimits && config.kind !== 'flag-list' ? checkLimits(config) : []),
    // In a file of the wrong shape every name is wrong, which would bury the cause.
    ...(keys && !misfits.some(isError) ? checkKeys(config, keys, policy.names) : []),
  ];
  const findings = distinctInOrder(all);
  const errors = findings.filter(isError).length;
  const warnings = findings.filter(({ severity }) => severity === 'warning').length;
  return { ok: !errors && !(strict && warnings), errors, warnings, findings };
}

export function summarize({ errors, warnings }: Pick<Verdict, 'errors' | 'warnings'>): string {
  return `${count(errors, 'error')}, ${count(warnings, 'warning')}`;
}
