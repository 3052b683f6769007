import { quote } from '../finding';
import { Edit } from './edit';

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
  }
}

/** An edit in a few words. It stands in for a reason that was not given. */
export function describeEdit(edit: Edit): string {
  const platform = 'platform' in edit && edit.platform ? ` on ${edit.platform}` : '';
  const condition = 'condition' in edit && edit.condition ? ` under "${edit.condition}"` : '';
  return describeAction(edit) + platform + condition;
}
