import { ɵjson } from 'ngx-liveconfig/internal';
import { Checks, judge, summarize } from '../check/check-config';
import { CommandError, FINDINGS } from '../command';
import { Change, compareConfigs } from '../compare-configs';
import { Edit } from '../edits/edit';
import { Finding, isError } from '../finding';
import { Config } from '../input/read-config';
import { branchesAt } from '../keys/key-paths';
import { GateState, gateStates } from './gate-states';

/** What a write would do, for whoever is about to approve it. */
export interface Review {
  /** The names that would lose their value, so that apps fall back on their defaults. */
  readonly dropped: readonly string[];
  readonly changes: readonly Change[];
  /** Who is left out, and what else may not be as it was meant. */
  readonly notes: readonly string[];
  readonly findings: readonly Finding[];
  readonly gate: readonly GateState[];
}

const identify = ({ code, message }: Finding): string => `${code} ${message}`;

/** A new default does not reach those who meet a condition. `named` were set, changed or not. */
function notesOnReach(
  changes: readonly Change[],
  named: readonly string[],
  after: Config,
): string[] {
  const changed = changes.filter(({ subject }) => subject === 'value');
  const isChanged = new Set(
    changed.map(({ name, condition }) => JSON.stringify([name, condition])),
  );
  const defaults = changed.flatMap(({ name, condition }) => (condition ? [] : (name ?? [])));
  return [...new Set([...named, ...defaults])].flatMap((name) => {
    const branches = branchesAt(after, name) ?? [];
    const usual = branches.find(({ condition }) => condition === undefined)?.value;
    const kept = branches
      .filter(({ value }) => !ɵjson.isEqual(value, usual))
      .filter(({ condition }) => !isChanged.has(JSON.stringify([name, condition])))
      .map(({ condition }) => `"${condition}"`);
    const conditions = [...new Set(kept)].join(' or ');
    return conditions ? [`Users who meet ${conditions} may keep another value of ${name}.`] : [];
  });
}

/** Without the app's keys, the type of the live value is the only hint at what the app reads. */
function notesOnTypes(changes: readonly Change[]): string[] {
  return changes
    .filter(
      ({ before, after }) => /boolean|number/.test(typeof before) && typeof after === 'string',
    )
    .map(
      ({ name, before }) =>
        `${name} was a ${typeof before} and becomes text, which apps may ignore. Give --keys to have it checked.`,
    );
}

/**
 * Compares and checks. With `edits`, even none, only what the write brings about is found, so that a
 * fault elsewhere in the live config does not stand in the way of an urgent step.
 */
export function review(
  before: Config,
  after: Config,
  checks: Checks,
  edits?: readonly Edit[],
): Review {
  const found = judge(after, checks, false).findings;
  const known = new Set(
    edits && found.length ? judge(before, checks, false).findings.map(identify) : [],
  );
  const named = (edits ?? []).flatMap((edit) =>
    edit.op === 'set' && !edit.condition ? edit.name : [],
  );
  const changes = [...compareConfigs(before, after)];
  return {
    dropped: before.entries.map(({ name }) => name).filter((name) => !after.byName.has(name)),
    changes,
    notes: [...notesOnReach(changes, named, after), ...(checks.keys ? [] : notesOnTypes(changes))],
    findings: found.filter((finding) => !known.has(identify(finding))),
    gate: gateStates(after, checks.policy, Date.now()),
  };
}

/** Ends the write if the review has found an error, or with `strict` a warning. */
export function assertPassed({ findings }: Review, { strict }: Checks): void {
  const errors = findings.filter(isError).length;
  const warnings = findings.filter(({ severity }) => severity === 'warning').length;
  if (!errors && !(strict && warnings)) return;
  const message = `Nothing was published: ${summarize({ errors, warnings })}.`;
  throw new CommandError(FINDINGS, message, findings);
}
