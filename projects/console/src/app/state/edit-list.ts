// A draft holds one edit for each thing that was changed, not one for each keystroke.
import { Edit } from './api';

/** The value, the condition or the gate that an edit is about. */
export function subjectOf(edit: Edit): string {
  if (!('name' in edit)) return 'gate';
  return `${edit.op.endsWith('condition') ? 'condition' : 'value'} ${edit.name}`;
}

/** What an edit sets, for whomever. Each field of the gate stands for itself. */
function matterOf(edit: Edit): string {
  if ('name' in edit) return subjectOf(edit);
  return `gate ${edit.op === 'policy' ? edit.field : edit.op}`;
}

/** Edits with the same place replace each other. One that also removes something has its own. */
function placeOf(edit: Edit): string {
  const { condition, platform, isForEveryone }: Record<string, unknown> = { ...edit };
  const op = edit.op === 'experiment' ? 'set' : edit.op;
  return JSON.stringify([matterOf(edit), op, condition, platform, isForEveryone]);
}

/** The draft's own say in the place of an edit. */
export function editAt(edits: readonly Edit[], like: Edit): Edit | undefined {
  return edits.filter((one) => placeOf(one) === placeOf(like)).at(-1);
}

/** The switch for maintenance clears the end time, so the two come and go together. */
function without(edits: readonly Edit[], edit: Edit): Edit[] {
  const places = [placeOf(edit)];
  if (edit.op === 'maintenance') {
    places.push(placeOf({ ...edit, op: 'policy', field: 'maintenance_end', value: null }));
  }
  return edits.filter((one) => !places.includes(placeOf(one)));
}

export function withEdit(edits: readonly Edit[], edit: Edit): Edit[] {
  if (subjectOf(edit) === 'gate') return [...without(edits, edit), edit];
  // Only the last edit of a subject is replaced, since a later one may rest on an earlier one.
  const last = edits.map(subjectOf).lastIndexOf(subjectOf(edit));
  const old: Edit | undefined = edits[last];
  const isNew = old?.op === 'set' && old.isNew;
  // What was only added by the draft is removed by forgetting it.
  if (isNew && edit.op === 'unset' && !edit.condition) return edits.filter((one) => one !== old);
  // A move is relative to those before it, and a removed condition takes its values along.
  const isBuiltOn = edits
    .slice(last + 1)
    .some(({ op }) => edit.op === 'move-condition' || op === 'remove-condition');
  if (!old || isBuiltOn || placeOf(old) !== placeOf(edit)) return [...edits, edit];
  return edits.map((one) => (one === old ? { ...edit, ...(isNew && { isNew }) } : one));
}

/** For an edit that says what is live anyway: it takes back the one in its place, if that is all. */
export function withReturn(edits: readonly Edit[], edit: Edit): Edit[] {
  const others = without(edits, edit);
  return others.some((one) => matterOf(one) === matterOf(edit)) ? withEdit(edits, edit) : others;
}
