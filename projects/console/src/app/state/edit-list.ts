// A draft holds one edit for each thing that was changed, not one for each keystroke.
import { Edit } from './api';

/** The value, the condition or the gate that an edit is about. */
export function subjectOf(edit: Edit): string {
  if (!('name' in edit)) return 'gate';
  return `${edit.op.endsWith('condition') ? 'condition' : 'value'} ${edit.name}`;
}

/** Edits with the same place replace each other. */
function placeOf(edit: Edit): string {
  const { condition, platform, field }: Record<string, unknown> = { ...edit };
  const op = edit.op === 'unset' || edit.op === 'experiment' ? 'set' : edit.op;
  return JSON.stringify([subjectOf(edit), op, condition, platform, field]);
}

export function withEdit(edits: readonly Edit[], edit: Edit): Edit[] {
  const last = edits.map(subjectOf).lastIndexOf(subjectOf(edit));
  // A move is relative to those before it, so only the very last edit can be replaced by one.
  const isMove = edit.op === 'move-condition';
  const isSamePlace = last >= 0 && placeOf(edits[last]) === placeOf(edit);
  if (isSamePlace && !(isMove && last < edits.length - 1)) {
    const old = edits[last];
    // What was only added by the draft is removed by forgetting it.
    if (edit.op === 'unset' && old.op === 'set' && old.isNew)
      return edits.filter((one) => one !== old);
    const isNew = old.op === 'set' && edit.op === 'set' && old.isNew;
    return edits.map((one) => (one === old ? { ...edit, ...(isNew && { isNew }) } : one));
  }
  // A later edit of the same subject may rest on the earlier one, as a value does on its condition.
  const isReplaceable = subjectOf(edit) === 'gate';
  return [...edits.filter((one) => !isReplaceable || placeOf(one) !== placeOf(edit)), edit];
}

/** For an edit that says what is live anyway: it takes back the one in its place, if that is all. */
export function withReturn(edits: readonly Edit[], edit: Edit): Edit[] {
  const others = edits.filter((one) => placeOf(one) !== placeOf(edit));
  const isGate = subjectOf(edit) === 'gate';
  const isAlone = isGate || !others.some((one) => subjectOf(one) === subjectOf(edit));
  return isAlone ? others : withEdit(edits, edit);
}
