import { ɵtoTime } from 'ngx-liveconfig/internal';
import { PERCENT } from '../bucket';
import { Comparison, Element, Leaf, Product, Test, TEXT_TESTS } from './rule';
import { Scanner } from './scanner';
import { fromWallTime } from './wall-time';

export function readComparison(scanner: Scanner): Comparison | undefined {
  const start = scanner.index;
  const operator = scanner.match(/[<>]=?|[=!]==?|=/y);
  if (operator === '=' || operator?.length === 3) {
    scanner.fail(`"${operator}" is not an operator`, `Use ${operator[0]}=`, start);
  }
  return operator as Comparison | undefined;
}

export function readText(scanner: Scanner): string {
  return (
    scanner.string() ?? scanner.number() ?? scanner.expected('a text', 'Put it in single quotes')
  );
}

export function readList(scanner: Scanner): string[] {
  scanner.need('[', "Write a list, as in ['a', 'b']");
  return scanner.items(']', () => readText(scanner));
}

/** The arguments of a method. Firebase wants them in brackets, but for the version of a product. */
export function readArguments(scanner: Scanner, wantsBrackets = true): string[] {
  scanner.need('(', "Give the method a list, as in (['a'])");
  const start = scanner.index;
  const hasBrackets = scanner.text[start] === '[';
  const targets = hasBrackets ? readList(scanner) : [readText(scanner)];
  if (hasBrackets !== wantsBrackets) {
    scanner.refuse(
      hasBrackets ? 'a list here' : 'an argument that is no list',
      `${hasBrackets ? 'Remove the' : 'Add'} square brackets`,
      start,
    );
  }
  scanner.need(')', 'Close the parenthesis');
  return targets;
}

export function versionTest(
  scanner: Scanner,
  comparison: Comparison,
  target: string,
  index: number,
): Test {
  if (!/^\d+(\.\d+){0,4}$/.test(target)) {
    scanner.fail(
      `${JSON.stringify(target)} cannot be compared as a version`,
      'Use one to five numbers with dots between them, or test a suffix with contains',
      index,
    );
  }
  return { type: 'version', comparison, target };
}

export function numberTest(
  scanner: Scanner,
  comparison: Comparison,
  target: string,
  index: number,
): Test {
  if (!target.trim() || isNaN(Number(target))) {
    scanner.fail(
      `${JSON.stringify(target)} is not a number`,
      "To compare versions, write version(app.customSignal['name']) >= '1.2.3'",
      index,
    );
  }
  return { type: 'number', comparison, target };
}

/** What follows the dot: a text test, or a comparison if the input has an order. */
export function readMethod(
  scanner: Scanner,
  order?: 'number' | 'version',
  isProduct = false,
): Test {
  const start = scanner.index;
  const comparison = order && readComparison(scanner);
  if (comparison) {
    const index = scanner.index + 1;
    const [target, ...others] = readArguments(scanner, !isProduct);
    if (target === undefined || others.length) {
      scanner.fail(
        `${comparison} takes exactly one value`,
        'To list several, use exactlyMatches',
        index,
      );
    }
    return (order === 'number' ? numberTest : versionTest)(scanner, comparison, target, index);
  }
  const name = scanner.word();
  const test = TEXT_TESTS.find((known) => known === name);
  if (!test)
    scanner.fail(
      `${name ? `"${name}"` : 'this'} is not a known method`,
      `Use ${TEXT_TESTS.join(', ')}`,
      start,
    );
  return { type: 'text', test, targets: readArguments(scanner) };
}

export function readProduct(scanner: Scanner, builder: string): Product {
  const hint = `Write ${builder}('Name').anyVersion or ${builder}('Name').version.>=('15')`;
  for (const token of [builder, '(']) scanner.need(token, hint);
  const name = readText(scanner);
  for (const token of [')', '.']) scanner.need(token, hint);
  if (scanner.take('anyVersion')) return { name };
  for (const token of ['version', '.']) scanner.need(token, hint);
  return { name, version: readMethod(scanner, 'version', true) };
}

function readShare(scanner: Scanner): number {
  const start = scanner.index;
  const text = scanner.number() ?? scanner.expected('a percentage', 'Write a number from 0 to 100');
  if (!(+text >= 0 && +text <= 100) || /\.\d{7}/.test(text)) {
    scanner.fail(
      `${text} is not a percentage`,
      'Write a number from 0 to 100, with at most six decimals',
      start,
    );
  }
  return Math.round(+text * PERCENT);
}

export function readPercent(scanner: Scanner): Leaf {
  const hint = 'Write percent <= 10, percent > 10 or percent between 10 and 60';
  let seed = '';
  if (scanner.take('(')) {
    const index = scanner.index;
    seed = readText(scanner);
    if (!/^[-\w.]{0,32}$/.test(seed))
      scanner.refuse('this seed', 'Use up to 32 letters, digits and - _ .', index);
    scanner.need(')', 'Close the parenthesis after the seed');
  }
  const leaf = {
    element: 'percent',
    type: 'percent',
    seed,
    above: -1,
    upTo: 100 * PERCENT,
  } as const;
  const start = scanner.index;
  if (scanner.take('between')) {
    const above = readShare(scanner);
    scanner.need('and', hint);
    const upTo = readShare(scanner);
    if (above > upTo)
      scanner.fail('the range is the wrong way round', 'Put the lower bound first', start);
    return { ...leaf, above, upTo };
  }
  const comparison = readComparison(scanner) ?? scanner.expected('a comparison', hint);
  if (comparison === '==' || comparison === '!=')
    scanner.fail(`percent cannot take ${comparison}`, hint, start);
  const isRefused = comparison === '<' || comparison === '>=';
  if (isRefused)
    scanner.refuse(`percent with ${comparison}`, `Use ${comparison === '<' ? '<=' : '>'}`, start);
  const bound = readShare(scanner) - (isRefused ? 1 : 0);
  return comparison[0] === '<' ? { ...leaf, upTo: bound } : { ...leaf, above: bound };
}

export function readTime(scanner: Scanner, element: Element): Leaf {
  const isNow = element === 'dateTime';
  const accepted = isNow ? ['<', '>='] : ['<=', '>'];
  const example = (operator: string): string =>
    `Write ${element} ${operator} ${isNow ? 'dateTime' : ''}('2030-01-31T09:00:00', 'Europe/Berlin')`;
  let index = scanner.index;
  const comparison =
    readComparison(scanner) ?? scanner.expected('a comparison', example(accepted[1]));
  const hint = example(accepted[comparison[0] === '<' ? 0 : 1]);
  if (comparison === '==' || comparison === '!=')
    scanner.fail(`a time cannot take ${comparison}`, hint, index);
  if (!accepted.includes(comparison))
    scanner.refuse(
      `${element} with ${comparison}`,
      `Use ${accepted[comparison[0] === '<' ? 0 : 1]}`,
      index,
    );

  index = scanner.index;
  if (scanner.take('dateTime') !== isNow) scanner.refuse('this way to write the time', hint, index);
  scanner.need('(', hint);
  index = scanner.index;
  const text = readText(scanner);
  const wall = /^[1-9]\d{3}-/.test(text) ? ɵtoTime(text) : NaN;
  if (isNaN(wall))
    scanner.fail(`${JSON.stringify(text)} is not a valid date and time`, hint, index);
  if (!/^[\d-]{10}T[\d:]{8}$/.test(text)) scanner.refuse('a time in this form', hint, index);

  let at: number | undefined = wall;
  if (scanner.take(',')) {
    index = scanner.index;
    const zone = readText(scanner);
    if (/:.*[Z+-]/i.test(text))
      scanner.fail('the time has both an offset and a zone', 'Remove the offset', index);
    at =
      fromWallTime(wall, zone) ??
      scanner.fail(
        `${JSON.stringify(zone)} is not a known time zone`,
        'Use an IANA name, such as Europe/Berlin',
        index,
      );
  }
  scanner.need(')', hint);
  return { element, type: 'time', comparison, at };
}
