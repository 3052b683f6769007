import { PolicySource } from '../check/policy-source';
import { Change } from '../compare-configs';
import { Edit } from '../edits/edit';
import { isOwnStep } from '../edits/template-rollout';
import { Clash } from './api';
import { toChangeRow } from './change-rows';

const overlaps = (a: string, b: string): boolean =>
  a === b || a.startsWith(`${b}.`) || b.startsWith(`${a}.`);

function labelOf(edit: Edit): string {
  if (!('name' in edit)) return 'the gate';
  return edit.op.endsWith('condition') ? `the condition "${edit.name}"` : edit.name;
}

/** Whether an edit is about what someone else has changed. */
function touches(edit: Edit, change: Change, policy: PolicySource): boolean {
  const { subject, name = '', condition, path = [] } = change;
  const place = [name, ...path].join('.');
  if (!('name' in edit)) {
    return subject === 'value' && policy.names.some((holder) => overlaps(holder, place));
  }
  switch (edit.op) {
    case 'condition':
      return subject === 'condition' && name === edit.name;
    case 'move-condition':
      return subject === 'priority';
    case 'remove-condition':
      return (subject === 'condition' ? name : condition) === edit.name;
    default:
      return subject === 'condition' ? isOwnStep(name, edit.name) : overlaps(edit.name, place);
  }
}

/** The edits of a draft that would replace what others have published since it was begun. */
export function findClashes(
  edits: readonly Edit[],
  theirs: readonly Change[],
  policy: PolicySource,
): Clash[] {
  const found = new Map<string, { changes: Set<Change>; edits: number[] }>();
  for (const [index, edit] of edits.entries()) {
    const changes = theirs.filter((change) => touches(edit, change, policy));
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
