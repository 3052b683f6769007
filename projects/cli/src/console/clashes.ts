import { POLICY_FIELDS, PolicySource } from '../check/policy-source';
import { Change } from '../compare-configs';
import { Edit, MaintenanceEdit, PolicyEdit, VersionEdit } from '../edits/edit';
import { isOwnStep } from '../edits/template-rollout';
import { Clash } from './api';
import { toChangeRow } from './change-rows';

/** A draft, and what it does to the live config. */
export interface Mine {
  readonly edits: readonly Edit[];
  readonly changes: readonly Change[];
  /** The edits that make no sense there. */
  readonly failed: readonly Edit[];
}

const overlaps = (a: string, b: string): boolean =>
  a === b || a.startsWith(`${b}.`) || b.startsWith(`${a}.`);

const placeOf = ({ name = '', path = [] }: Change): string => [name, ...path].join('.');

function labelOf(edit: Edit): string {
  if (!('name' in edit)) return 'the gate';
  return edit.op.endsWith('condition') ? `the condition "${edit.name}"` : edit.name;
}

function touchesGate(
  edit: MaintenanceEdit | VersionEdit | PolicyEdit,
  change: Change,
  policy: PolicySource,
): boolean {
  if (!policy.names.some((holder) => overlaps(holder, placeOf(change)))) return false;
  const field =
    [...(policy.fields ?? [])].find(([, holder]) => holder === change.name)?.[0] ??
    change.path?.map(String).find((step) => step !== 'platforms' && POLICY_FIELDS.includes(step));
  if (field === undefined) return true;
  switch (edit.op) {
    case 'maintenance':
      return (
        /^maintenance_(mode|start|end|expected_end)$/.test(field) ||
        (field === 'maintenance_message' && policy.fields?.has('maintenance_mode') === false)
      );
    // A required version also raises the latest.
    case 'require-version':
      return field === 'min_version' || field === 'latest_version';
    case 'offer-version':
      return field === 'latest_version';
    case 'policy':
      return field === edit.field;
  }
}

/** Whether a change is in a place that an edit writes to. */
function touches(edit: Edit, change: Change, policy: PolicySource): boolean {
  const { subject, name = '', condition } = change;
  const scope = 'condition' in edit ? edit.condition : undefined;
  if (scope !== undefined && subject === 'value' && scope !== condition) return false;
  if (!('name' in edit)) return subject === 'value' && touchesGate(edit, change, policy);
  switch (edit.op) {
    case 'condition':
      return subject === 'condition' && name === edit.name;
    case 'move-condition':
      return subject === 'priority';
    case 'remove-condition':
      return (subject === 'condition' ? name : condition) === edit.name;
    default:
      return subject === 'condition'
        ? isOwnStep(name, edit.name)
        : overlaps(edit.name, placeOf(change));
  }
}

function restsOn(edit: Edit, { subject, name }: Change): boolean {
  if (subject !== 'condition') return false;
  if (edit.op === 'move-condition') return name === edit.name || name === edit.above;
  return 'condition' in edit && name === edit.condition;
}

const dropsName = ({ subject, condition, path, after }: Change): boolean =>
  subject === 'value' && condition === undefined && !path && after === undefined;

function undoes(mine: Change, theirs: Change): boolean {
  if (mine.name !== theirs.name) return false;
  if (dropsName(mine) || dropsName(theirs)) return true;
  const onlyAdds = mine.before === undefined && theirs.after !== undefined;
  const isAlike = mine.subject === theirs.subject && mine.condition === theirs.condition;
  return isAlike && !onlyAdds && overlaps(placeOf(mine), placeOf(theirs));
}

/**
 * The edits of a draft that would undo what others have published since it was begun, or that make
 * no sense after it. An edit that agrees with theirs, or writes beside it, is no clash.
 */
export function findClashes(mine: Mine, theirs: readonly Change[], policy: PolicySource): Clash[] {
  const undone = theirs.flatMap((their) =>
    mine.changes.filter((own) => undoes(own, their)).map((own) => ({ own, their })),
  );
  const failed = new Set(mine.failed.map((edit) => JSON.stringify(edit)));
  const found = new Map<string, { changes: Set<Change>; edits: number[] }>();
  for (const [index, edit] of mine.edits.entries()) {
    const changes = failed.has(JSON.stringify(edit))
      ? theirs.filter((their) => touches(edit, their, policy) || restsOn(edit, their))
      : undone.filter(({ own }) => touches(edit, own, policy)).map(({ their }) => their);
    if (!changes.length) continue;
    const earlier = found.get(labelOf(edit));
    found.set(labelOf(edit), {
      changes: new Set([...(earlier?.changes ?? []), ...changes]),
      edits: [...(earlier?.edits ?? []), index],
    });
  }
  return [...found].map(([label, clash]) => ({
    label,
    theirs: [...clash.changes].map(toChangeRow),
    edits: clash.edits,
  }));
}
