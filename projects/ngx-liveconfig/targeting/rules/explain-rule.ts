import { PERCENT } from '../bucket';
import { compileRule, Patterns, readInput, Subject } from './compile-rule';
import { printRule } from './print-rule';
import { FIELDS, Leaf, leavesOf, Rule } from './rule';

function describeInput(leaf: Leaf, subject: Subject): string {
  const field =
    leaf.key === undefined ? FIELDS[leaf.element] : `${FIELDS[leaf.element]}.${leaf.key}`;
  const value =
    leaf.type === 'percent' ? subject.bucket(leaf.seed) : readInput(leaf, subject.context);
  if (value === undefined) return `the context has no ${field}`;
  if (leaf.type === 'percent') return `the user is at ${Number(value) / PERCENT} percent`;
  return `${field} is ${leaf.type === 'time' ? new Date(Number(value)).toJSON() : JSON.stringify(value)}`;
}

/** Why a rule is not true: the parts that fail, each with the input that it saw. */
export function explainFailure(rule: Rule, subject: Subject, patterns: Patterns): string {
  if ('rules' in rule && rule.rules.length) {
    const failing = rule.rules.filter((part) => compileRule(part, patterns)(subject) !== true);
    return failing.map((part) => explainFailure(part, subject, patterns)).join('; ');
  }
  const inputs = new Set(leavesOf(rule).map((leaf) => describeInput(leaf, subject)));
  return inputs.size
    ? `${printRule(rule)} fails, as ${[...inputs].join(' and ')}`
    : 'it is always false';
}
