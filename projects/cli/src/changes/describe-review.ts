import { Change } from '../compare-configs';
import { count, quote } from '../finding';
import { describeGateState } from './gate-states';
import { Review } from './review';

const MAX_NAMES = 20;
const MAX_VALUE_LENGTH = 200;

export function labelOf({ subject, name, condition, path }: Change): string {
  if (subject === 'priority') return 'priority of conditions';
  if (subject === 'condition') return `condition "${name}"`;
  if (subject !== 'value') return `${subject} of ${name}`;
  return `${name}${condition === undefined ? '' : ` under "${condition}"`}${path ? `, at ${path.join('.')}` : ''}`;
}

export function describeChange(change: Change, maxLength = Infinity): string {
  const { before, after } = change;
  const sign = before === undefined ? '+' : after === undefined ? '-' : '~';
  const sides = [before, after].filter((side) => side !== undefined);
  return `${sign} ${labelOf(change)}: ${sides.map((side) => quote(side, maxLength)).join(' -> ')}`;
}

/** The first changes, a line each, and how many more there are. */
export function describeChanges(changes: readonly Change[], limit: number): string[] {
  const lines = changes.slice(0, limit).map((change) => describeChange(change, MAX_VALUE_LENGTH));
  const rest = changes.length - limit;
  return rest > 0 ? [...lines, `… and ${count(rest, 'more change')}`] : lines;
}

export function describeDropped({ dropped }: Review): string[] {
  if (!dropped.length) return [];
  const names = dropped.slice(0, MAX_NAMES).join(', ') + (dropped.length > MAX_NAMES ? ', …' : '');
  return [
    `This drops ${count(dropped.length, 'name')}, for which apps go back to their defaults: ${names}`,
  ];
}

/** What changes, and what the gate does then. */
export function describeEffects({ changes, notes, gate }: Review, limit: number): string[] {
  return [
    ...(changes.length ? describeChanges(changes, limit) : ['No value changes.']),
    ...notes.slice(0, limit),
    ...gate.slice(0, limit).map((state) => `Gate: ${describeGateState(state)}`),
  ];
}
