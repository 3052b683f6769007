// Conditions as `{ tree, text }`: firebase-admin reads the one, and this library both.
import fc from 'fast-check';

const COMPARISONS = Object.entries({
  LESS_THAN: '<',
  LESS_EQUAL: '<=',
  EQUAL: '==',
  NOT_EQUAL: '!=',
  GREATER_THAN: '>',
  GREATER_EQUAL: '>=',
});
const TEXT_TESTS = Object.entries({
  STRING_CONTAINS: 'contains',
  STRING_DOES_NOT_CONTAIN: 'notContains',
  STRING_EXACTLY_MATCHES: 'exactlyMatches',
});
// Small pools, so that signals and targets often meet.
const KEYS = ['a', 'b', "it's"];
const WORDS = ['gold', 'Gold', ' gold ', 'old', '', 'é😀', "o'c", 'a\\b', '1', 'true'];
const PATTERNS = ['^g', 'd$', '[0-9]+\\.[0-9]', 'o.d|^1', '^$', '\\bgold\\b', '^(a|1)+', '\\d{2}'];
const NUMBERS = ['0', '1', '-1', '1.5', '2', '10', '16', '+2', '1.50'];
const VERSIONS = ['1', '1.2', '1.2.0', '01.02', '1.9', '1.10', '2.0.0', '1.2.3.4.5', '0'];
const ODD = ['0x10', '1e1', ' 2 ', 'Infinity', '1..2', '2.0.0-beta', 'v2', '1.2.3.4.5.6', '', 'x'];

const from = (items) => fc.constantFrom(...items);
const quote = (text) => `'${text.replace(/['\\]/g, '\\$&')}'`;
const input = (key) => `app.customSignal[${quote(key)}]`;
const signal = (customSignalOperator, customSignalKey, targetCustomSignalValues) => ({
  customSignal: { customSignalOperator, customSignalKey, targetCustomSignalValues },
});

const micro = fc.oneof(fc.noBias(fc.nat(100_000_000)), from([0, 50_000_000, 100_000_000]));
const percent = fc
  .tuple(
    from(['LESS_OR_EQUAL', 'GREATER_THAN', 'BETWEEN']),
    from(['', 's', 'S', 'a.b-c']),
    micro,
    micro,
  )
  .map(([percentOperator, seed, ...bounds]) => {
    const [low, high] = bounds.sort((a, b) => a - b);
    const test = {
      LESS_OR_EQUAL: `<= ${high / 1e6}`,
      GREATER_THAN: `> ${high / 1e6}`,
      BETWEEN: `between ${low / 1e6} and ${high / 1e6}`,
    }[percentOperator];
    // Google's JSON leaves zeros and empty texts out.
    const microPercentRange = {
      microPercentLowerBound: low || undefined,
      microPercentUpperBound: high || undefined,
    };
    return {
      tree: {
        percent: {
          percentOperator,
          seed: seed || undefined,
          microPercent: high || undefined,
          microPercentRange,
        },
      },
      text: `percent${seed && `(${quote(seed)})`} ${test}`,
    };
  });

const textTest = (tests, targets) =>
  fc
    .tuple(from(tests), from(KEYS), fc.array(from(targets), { maxLength: 3 }))
    .map(([[operator, method], key, list]) => ({
      tree: signal(operator, key, list),
      text: `${input(key)}.${method}([${list.map(quote).join(', ')}])`,
    }));

const comparison = (prefix, targets, print) =>
  fc
    .tuple(from(COMPARISONS), from(KEYS), from(targets))
    .map(([[suffix, operator], key, target]) => ({
      tree: signal(prefix + suffix, key, [target, '7']),
      text: print?.(input(key), operator, target),
    }));

const leaf = fc.oneof(
  percent,
  textTest(TEXT_TESTS, WORDS),
  textTest([['STRING_CONTAINS_REGEX', 'matches']], PATTERNS),
  comparison('NUMERIC_', NUMBERS, (...parts) => parts.join(' ')),
  comparison(
    'SEMANTIC_VERSION_',
    VERSIONS,
    (name, operator, target) => `version(${name}) ${operator} '${target}'`,
  ),
  from([true, false]).map((value) => ({ tree: { [value]: {} }, text: String(value) })),
);

/** Nodes that no expression can spell. */
const oddLeaf = fc.oneof(
  comparison('NUMERIC_', ODD),
  comparison('SEMANTIC_VERSION_', ODD),
  from([
    {},
    { andCondition: {} },
    { orCondition: {} },
    { percent: { microPercent: 100_000_000 } },
    { percent: { percentOperator: 'UNKNOWN' } },
    { percent: { percentOperator: 'GREATER_THAN', seed: null, microPercent: null } },
    { percent: { percentOperator: 'BETWEEN' } },
    signal('UNKNOWN', 'a', ['1']),
    signal('STRING_DOES_NOT_CONTAIN', '', ['1']),
    signal('STRING_DOES_NOT_CONTAIN', 'a'),
  ]).map((tree) => ({ tree })),
);

function nested(leaves, depth) {
  if (depth === 0) return leaves;
  const members = fc.array(nested(leaves, depth - 1), { minLength: 1, maxLength: 3 });
  const group = fc
    .tuple(
      from([
        ['andCondition', ' && '],
        ['orCondition', ' || '],
      ]),
      members,
    )
    .map(([[kind, joint], parts]) => ({
      tree: { [kind]: { conditions: parts.map(({ tree }) => tree) } },
      text: `(${parts.map(({ text }) => text).join(joint)})`,
    }));
  return fc.oneof(leaves, group);
}

/** Up to four groups deep, which is as far as firebase-admin looks. */
export const pairedCondition = nested(leaf, 4);
export const treeOnlyCondition = nested(fc.oneof(leaf, oddLeaf), 6);

const NAMES = ['c0', 'c1', 'c2', 'c3', 'c4'];
const value = fc.oneof(
  { weight: 4, arbitrary: fc.string({ maxLength: 4 }).map((text) => ({ value: text })) },
  { weight: 1, arbitrary: fc.constant({ useInAppDefault: true }) },
);
const parameter = fc.record(
  { defaultValue: value, conditionalValues: fc.dictionary(from(NAMES), value) },
  { requiredKeys: [] },
);

/** `{ conditions, parameters }`. Each condition also has a parameter that shows its verdict alone. */
export function templateOf(condition) {
  return fc
    .tuple(
      fc.array(condition, { minLength: 5, maxLength: 5 }),
      fc.array(parameter, { maxLength: 5 }),
    )
    .map(([conditions, parameters]) => ({
      conditions: conditions.map((pair, index) => ({ name: NAMES[index], ...pair })),
      parameters: Object.fromEntries([
        ...NAMES.map((name) => [name, { conditionalValues: { [name]: { value: 'holds' } } }]),
        ...parameters.map((content, index) => [`p${index}`, content]),
      ]),
    }));
}

const signalValue = fc.oneof(
  from(WORDS),
  from(NUMBERS),
  from(VERSIONS),
  from(ODD),
  from([0, 1, 1.5, -1, true, false, null, undefined]),
);
export const context = fc.record({
  id: fc.option(fc.oneof(fc.uuid(), fc.string({ unit: 'binary' })), { nil: undefined }),
  signals: fc.record(Object.fromEntries(KEYS.map((key) => [key, signalValue]))),
});
