import { ConfigContext, NamedVersion } from 'ngx-liveconfig/core';
import { Comparison, FIELDS, Input, Leaf, Rule, Test } from './rule';

const MAX_SEGMENTS = 5;

/** What rules are evaluated against. */
export interface Subject {
  readonly context: ConfigContext;
  /** The user's bucket for a seed, if there is an id. */
  readonly bucket: (seed: string) => number | undefined;
  /** `toSegments`, worked out once for each of the user's versions. */
  readonly segments: (version: string) => readonly number[];
}

/** `undefined` means that an input is missing or unfit. That is not true, and neither is its negation. */
export type Verdict = boolean | undefined;
export type Predicate = (subject: Subject) => Verdict;
type ValueTest = (value: unknown, subject: Subject) => Verdict;

/** Compiled patterns by their text. */
export type Patterns = ReadonlyMap<string, (text: string) => boolean>;

export function readInput({ element, key }: Input, context: ConfigContext): unknown {
  const value = context[FIELDS[element]];
  // An empty field is one that the app does not know yet. An empty signal is a value, as in Firebase.
  if (value == null || value === '') return undefined;
  if (key === undefined) return value;
  return Object.hasOwn(value as object, key)
    ? ((value as Record<string, unknown>)[key] ?? undefined)
    : undefined;
}

function compare(a: number, comparison: Comparison, b: number): Verdict {
  if (isNaN(a) || isNaN(b)) return undefined;
  return a < b
    ? comparison[0] === '<' || comparison === '!='
    : a > b
      ? comparison[0] === '>' || comparison === '!='
      : comparison[1] === '=' && comparison !== '!=';
}

export function toSegments(version: string): number[] {
  return version.split('.').map(Number);
}

/** Not SemVer but Firebase's order: the first numbers that differ decide, and a word before that is unfit. */
function compareSegments(
  a: readonly number[],
  comparison: Comparison,
  b: readonly number[],
): Verdict {
  if (a.length > MAX_SEGMENTS || b.length > MAX_SEGMENTS) return undefined;
  let index = 0;
  while (index < MAX_SEGMENTS - 1 && (a[index] ?? 0) === (b[index] ?? 0)) index++;
  return compare(a[index] ?? 0, comparison, b[index] ?? 0);
}

function compileTest(test: Test, patterns: Patterns): ValueTest {
  if (test.type !== 'text') {
    const { comparison, target } = test;
    const [number, segments] = [Number(target), toSegments(target)];
    return test.type === 'number'
      ? (value) => compare(Number(value), comparison, number)
      : (value, subject) => compareSegments(subject.segments(String(value)), comparison, segments);
  }
  const { targets } = test;
  if (!targets.length) return () => undefined;
  if (test.test === 'exactlyMatches') {
    const texts = new Set(targets.map((target) => target.trim()));
    return (value) => texts.has(String(value).trim());
  }
  if (test.test === 'matches')
    return (value) => targets.some((target) => patterns.get(target)?.(String(value)));
  const wanted = test.test === 'contains';
  return (value) => targets.some((target) => String(value).includes(target)) === wanted;
}

function toCode(value: unknown): string {
  return String(value).trim().toLowerCase().replace(/_/g, '-');
}

function toCountry(value: unknown): string {
  const code = toCode(value);
  return code === 'uk' ? 'gb' : code;
}

function compileOneOf(element: string, targets: readonly string[]): ValueTest {
  const normalize =
    element === 'device.country' ? toCountry : element.startsWith('device.') ? toCode : String;
  const texts = new Set(targets.map((target) => normalize(target)));
  if (element !== 'device.language') return (value) => texts.has(normalize(value));
  // A bare language covers its regions.
  return (value) =>
    normalize(value)
      .split('-')
      .some((_, index, parts) => texts.has(parts.slice(0, index + 1).join('-')));
}

function compileValueTest(leaf: Exclude<Leaf, { type: 'percent' }>, patterns: Patterns): ValueTest {
  switch (leaf.type) {
    case 'oneOf':
      return compileOneOf(leaf.element, leaf.targets);
    case 'time':
      return (value) => compare(Number(value), leaf.comparison, leaf.at);
    case 'members':
      return (value) => {
        if (!Array.isArray(value) || !leaf.targets.length) return undefined;
        const count = leaf.targets.filter((target) => value.includes(target)).length;
        if (leaf.test === 'inAll' || leaf.test === 'notInAtLeastOne')
          return (count === leaf.targets.length) === (leaf.test === 'inAll');
        return count > 0 === (leaf.test === 'inAtLeastOne');
      };
    case 'products': {
      const products = leaf.products.map(({ name, version }) => ({
        name: name.toLowerCase(),
        test: version && compileTest(version, patterns),
      }));
      return (value, subject) => {
        const { name, version } = value as NamedVersion;
        if (!name) return undefined;
        const named = products.filter((product) => product.name === String(name).toLowerCase());
        const verdicts = named.map(({ test }) =>
          test ? (version ? test(version, subject) : undefined) : true,
        );
        return verdicts.includes(true) || (verdicts.includes(undefined) ? undefined : false);
      };
    }
    default:
      return compileTest(leaf, patterns);
  }
}

/** `decisive` as soon as one part is, else unknown if one was, else its opposite. */
function anyDecides(parts: readonly Predicate[], decisive: boolean): Predicate {
  if (parts.length === 1) return parts[0];
  return (subject) => {
    let verdict: Verdict = !decisive;
    // An iterator costs more than most tests until the engine has optimised it away.
    let index = 0;
    while (index < parts.length) {
      const result = parts[index++](subject);
      if (result === decisive) return decisive;
      if (result === undefined) verdict = undefined;
    }
    return verdict;
  };
}

/** Does the work that is the same for every user once, and returns the rest as a function. */
export function compileRule(rule: Rule, patterns: Patterns): Predicate {
  switch (rule.type) {
    case 'constant':
      return () => rule.value;
    case 'not': {
      const inner = compileRule(rule.rule, patterns);
      return (subject) => {
        const verdict = inner(subject);
        return verdict === undefined ? verdict : !verdict;
      };
    }
    case 'and':
    case 'or': {
      // A hash costs more than all other tests together, so it goes last.
      const ordered = [...rule.rules].sort(
        (a, b) => +(a.type === 'percent') - +(b.type === 'percent'),
      );
      const parts = ordered.map((part) => compileRule(part, patterns));
      const decisive = rule.type === 'or';
      return anyDecides(parts, decisive);
    }
    case 'percent':
      return (subject) => {
        const bucket = subject.bucket(rule.seed);
        return bucket === undefined ? undefined : bucket > rule.above && bucket <= rule.upTo;
      };
    default: {
      const test = compileValueTest(rule, patterns);
      // Rules come in many shapes, and reading fields is faster from one.
      const input: Input = { element: rule.element, key: rule.key };
      return (subject) => {
        const value = readInput(input, subject.context);
        return value === undefined ? undefined : test(value, subject);
      };
    }
  }
}
