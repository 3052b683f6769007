import { labelOf } from '../changes/describe-review';
import { Change } from '../compare-configs';
import { ChangeRow, Changes } from './api';

const MAX_ROWS = 200;
const MAX_LENGTH = 2000;

function show(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  const text =
    typeof value === 'string' && value.trim() === value && value ? value : JSON.stringify(value);
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text;
}

export function toChangeRow(change: Change): ChangeRow {
  const name = change.subject === 'value' ? change.name : undefined;
  return { name, label: labelOf(change), before: show(change.before), after: show(change.after) };
}

export function toChanges(changes: readonly Change[]): Changes {
  return { rows: changes.slice(0, MAX_ROWS).map(toChangeRow), total: changes.length };
}
