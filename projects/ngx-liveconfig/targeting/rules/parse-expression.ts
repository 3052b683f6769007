import { readClause } from './parse-clause';
import { printRule } from './print-rule';
import { Rule } from './rule';
import { Finding, Scanner } from './scanner';

const MAX_DEPTH = 64;

/** Reads a clause. If Firebase has a spelling for a refused one, that becomes the hint. */
function readAndRespell(scanner: Scanner): Rule {
  const known = scanner.refusals.length;
  const rule = readClause(scanner);
  // Printing would turn a time into UTC, and `percent < 5` into `<= 4.999999`.
  if (scanner.refusals.length === known || /^(not|time|percent)$/.test(rule.type)) return rule;
  const respelled = new Scanner(printRule(rule));
  readClause(respelled);
  if (respelled.refusals.length) return rule;
  const hint = `Write ${respelled.text}`;
  for (const refusal of scanner.refusals.splice(known)) scanner.refusals.push({ ...refusal, hint });
  return rule;
}

function readUnary(scanner: Scanner, depth: number, isFirst: boolean): Rule {
  const start = scanner.index;
  if (depth > MAX_DEPTH)
    scanner.fail(`the expression is nested over ${MAX_DEPTH} levels deep`, 'Simplify it');
  if (scanner.take('!')) {
    scanner.refuse('"!"', 'Use the opposite operator', start);
    const rule = scanner.take('(')
      ? readBracketed(scanner, depth)
      : readUnary(scanner, depth + 1, false);
    return { type: 'not', rule };
  }
  if (scanner.take('(')) {
    const rule = readBracketed(scanner, depth);
    if (depth > 0 || !isFirst || scanner.index < scanner.text.length)
      scanner.refuse('parentheses around a part', 'Only the whole expression may have them', start);
    return rule;
  }
  const constant = scanner.match(/(true|false)\b/y);
  return constant ? { type: 'constant', value: constant === 'true' } : readAndRespell(scanner);
}

function readBracketed(scanner: Scanner, depth: number): Rule {
  const rule = readOr(scanner, depth + 1);
  scanner.need(')', 'Close the parenthesis, or join clauses with &&');
  return rule;
}

function readAnd(scanner: Scanner, depth: number, isFirst: boolean): Rule {
  const rules = [readUnary(scanner, depth, isFirst)];
  for (let start = scanner.index; scanner.take('&&'); start = scanner.index) {
    if (!/^\s&&\s$/.test(scanner.text.slice(start - 1, start + 3)))
      scanner.refuse('"&&" without spaces', 'Put one on each side', start);
    rules.push(readUnary(scanner, depth, false));
  }
  return rules.length > 1 ? { type: 'and', rules: rules.slice() } : rules[0];
}

function readOr(scanner: Scanner, depth: number): Rule {
  const rules = [readAnd(scanner, depth, true)];
  for (let start = scanner.index; scanner.take('||'); start = scanner.index) {
    scanner.refuse('"||"', 'Make a condition of each side', start);
    rules.push(readAnd(scanner, depth, false));
  }
  return rules.length > 1 ? { type: 'or', rules } : rules[0];
}

/**
 * Reads an expression, with the first use of each form in it that Firebase would refuse. Throws
 * `Unreadable`.
 */
export function parseExpression(text: string): {
  readonly rule: Rule;
  readonly refusals: readonly Finding[];
} {
  const scanner = new Scanner(text);
  const rule = readOr(scanner, 0);
  if (scanner.index < text.length) scanner.expected('the end', 'Join clauses with && or ||');
  const seen = new Set<string>();
  const refusals = scanner.refusals
    .sort((a, b) => (a.index ?? 0) - (b.index ?? 0))
    .filter(({ problem }) => !seen.has(problem) && seen.add(problem));
  return { rule, refusals };
}
