import { count, quote } from '../finding';
import { Edit } from './edit';

const MAX_DESCRIBED = 3;

function describeAction(edit: Edit): string {
  switch (edit.op) {
    case 'set':
      return `Set ${edit.name} to ${/^[\w.-]{1,40}$/.test(edit.value) ? edit.value : quote(edit.value, 40)}`;
    case 'unset':
      return `Remove ${edit.name}`;
    case 'rollout': {
      const shares = [edit, ...(edit.ramp ?? [])].map(({ percentage }) => `${percentage}%`);
      return `Roll out ${edit.name} to ${shares.join(', then ')}`;
    }
    case 'maintenance':
      return `Turn maintenance ${edit.isOn ? 'on' : 'off'}`;
    case 'require-version':
      return edit.version === null ? 'Require no version' : `Require version ${edit.version}`;
    case 'offer-version':
      return edit.version === null ? 'Offer no update' : `Offer version ${edit.version}`;
    case 'policy':
      return `Change ${edit.field}`;
    case 'condition':
      return `Set the condition "${edit.name}"`;
    case 'remove-condition':
      return `Remove the condition "${edit.name}"`;
    case 'move-condition':
      return `Move the condition "${edit.name}"`;
    case 'experiment':
      return `Set the experiment "${edit.experiment.id}" on ${edit.name}`;
  }
}

function describeEdit(edit: Edit): string {
  const platform = 'platform' in edit && edit.platform ? ` on ${edit.platform}` : '';
  const condition = 'condition' in edit && edit.condition ? ` under "${edit.condition}"` : '';
  return describeAction(edit) + platform + condition;
}

/** Edits in a few words. It stands in for a reason that was not given. */
export function describeEdits(edits: readonly Edit[]): string {
  const words = [...new Set(edits.map(describeEdit))];
  const rest = words.splice(MAX_DESCRIBED).length;
  return [...words, ...(rest ? [`and ${count(rest, 'more edit')}`] : [])].join('; ');
}
