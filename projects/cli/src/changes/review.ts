import { Checks, judge, summarize } from '../check/check-config';
import { CommandError, FINDINGS } from '../command';
import { Change, compareConfigs } from '../compare-configs';
import { Edit } from '../edits/edit';
import { Finding, isError } from '../finding';
import { Config } from '../input/read-config';
import { branchesAt } from '../keys/key-paths';
import { GateState, gateStates } from './gate-states';
import { notesOn } from './notes';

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

/** A name with `null` is as good as gone, and one that a path still finds is not gone. */
function droppedNames(before: Config, after: Config): string[] {
  return before.entries
    .filter(({ name, values }) => {
      const left = branchesAt(after, name);
      return !left || (values.length > 0 && !left.length);
    })
    .map(({ name }) => name);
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
  const changes = [...compareConfigs(before, after)];
  return {
    dropped: droppedNames(before, after),
    changes,
    notes: notesOn({ before, after, changes, edits: edits ?? [] }, checks),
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
