import fc from 'fast-check';
import { ConfigContext } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { probe } from '../../test-support/template-probe';
import { parseExpression } from './parse-expression';
import { printRule } from './print-rule';
import { COMPARISONS, MEMBER_TESTS, Rule, TEXT_TESTS } from './rule';

const NEW_YEAR = Date.UTC(2030, 0);
const user: ConfigContext = {
  id: 'user-1',
  appId: 'shop',
  appVersion: '1.10',
  platform: 'web',
  country: 'NZ',
  userProperties: { plan: 'pro', age: 30, paid: true, app: '2.10' },
  now: NEW_YEAR,
  firstOpenAt: NEW_YEAR,
};

describe('a form that Firebase would refuse', () => {
  const rows: [expression: string, holds: boolean, column: number, form: string, hint: string][] = [
    ['false && false || true', true, 16, '"||"', 'Make a condition of each side'],
    ["!(device.os == 'ios')", true, 1, '"!"', 'opposite'],
    ['!true && false', false, 1, '"!"', 'opposite'],
    ['true && (true && false)', false, 9, 'parentheses', 'whole expression'],
    ['(true) && true', true, 1, 'parentheses', 'whole expression'],
    ['true&&true', true, 5, 'without spaces', 'each side'],
    [
      'device.country in ["nz", "au"]',
      true,
      20,
      'double quotes',
      "Write device.country in ['nz', 'au']",
    ],
    [
      "app.userProperty['plan'] == 'pro'",
      true,
      26,
      '== on text',
      "Write app.userProperty['plan'].exactlyMatches(['pro'])",
    ],
    ["app.userProperty['plan'] != 'pro'", false, 26, '!= on text', 'exactlyMatches'],
    ["app.userProperty['paid'] == true", true, 26, '== on text', "exactlyMatches(['true'])"],
    [
      "app.userProperty['plan'] in ['a', 'pro']",
      true,
      26,
      'in on text',
      "exactlyMatches(['a', 'pro'])",
    ],
    ["app.userProperty['age'] > '4'", true, 25, '> on text', "Write app.userProperty['age'] > 4"],
    [
      "app.userProperty['age'].<([4])",
      false,
      24,
      'as a method',
      "Write app.userProperty['age'] < 4",
    ],
    ["version(app.userProperty['app']) > '2.9'", true, 34, 'version', 'app.customSignal'],
    ["app.version >= '1.2'", true, 13, 'version', "Write app.version.>=(['1.2'])"],
    ["app.version.<('1.2')", false, 15, 'no list', "Write app.version.<(['1.2'])"],
    ["app.id.contains(['ho'])", true, 7, 'method', 'app.id =='],
    ["device.country == 'nz'", true, 16, '==', "Write device.country in ['nz']"],
    ["device.country in ['NZL']", false, 19, '"NZL"', 'two-letter'],
    ["app.firebaseInstallationId in ['user-1']", true, 31, '"user-1"', '11 or 22'],
    ['percent < 24.996379', false, 9, 'percent with <', 'Use <='],
    ['percent >= 24.996379', true, 9, 'percent with >=', 'Use >'],
    ["percent('a b') <= 100", true, 9, 'seed', 'letters'],
    [
      "device.dateTime >= dateTime('2030-01-01T00:00:00')",
      true,
      1,
      'device.dateTime',
      'Write dateTime',
    ],
    ["dateTime > dateTime('2030-01-01T00:00:00')", false, 10, 'with >', 'Use >='],
    ["dateTime < ('2030-01-01T00:00:01')", true, 12, 'the time', 'dateTime < dateTime('],
    ["dateTime >= dateTime('2030-01-01')", true, 22, 'time in this form', 'T09:00:00'],
    [
      "dateTime >= dateTime('2030-01-01T02:00:00+02:00')",
      true,
      22,
      'time in this form',
      'T09:00:00',
    ],
    ["app.firstOpenTimestamp >= ('2030-01-01T00:00:00')", true, 24, 'with >=', 'Use >'],
  ];
  for (const [expression, holds, column, form, hint] of rows) {
    it(`works, with a warning: ${expression}`, async () => {
      const rule = await probe(expression);
      expect(rule.holds(user)).toBe(holds);
      expect(rule.issues).toEqual([
        jasmine.objectContaining({ severity: 'warning', condition: 'c', column }),
      ]);
      expect(rule.issues[0].message).toContain('Firebase would refuse');
      expect(rule.issues[0].message).toContain(form);
      expect(rule.issues[0].hint).toContain(hint);
    });
  }

  it('is listed once for each form, from left to right', async () => {
    const { issues } = await probe('(true || true || true) && !false');
    expect(issues.map(({ column }) => column)).toEqual([1, 7, 27]);
  });
});

describe('an expression that cannot be read', () => {
  const rows: [expression: string, column: number, problem: string, hint: string][] = [
    ['', 1, 'found the end', 'Start with an element'],
    ['true &&', 8, 'found the end', 'Start with an element'],
    ['true AND true', 6, '"AND"', '&&'],
    ['(true', 6, 'expected ")"', 'Close'],
    [
      "true || device.platform == 'web'",
      9,
      '"device.platform" is not a known element',
      'Use device.os',
    ],
    ["country in ['nz']", 1, 'not a known element', 'Use device.country'],
    ["user.plan == 'pro'", 1, 'not a known element', 'app.userProperty['],
    ['constructor', 1, 'not a known element', 'Use one of'],
    ["device.os = 'web'", 11, '"=" is not an operator', 'Use =='],
    ['device.os == web', 14, 'found "web"', 'single quotes'],
    ['device.os == ‘web’', 14, 'typographic quote', 'plain quotes'],
    ["device.os == 'web", 14, 'no closing quote', "Add '"],
    ["device.country in ['a' 'b']", 24, 'expected "]"', 'commas'],
    ["app.version.startsWith(['1'])", 13, '"startsWith"', 'contains'],
    ["app.version.>(['1-rc'])", 15, 'as a version', 'one to five numbers'],
    ["app.version.>(['1', '2'])", 15, 'exactly one value', 'exactlyMatches'],
    ["app.customSignal['v'] > 1.2.3", 25, 'not a number', 'version('],
    ['percent <= 100.5', 12, 'not a percentage', '0 to 100'],
    ['percent between 9 and 3', 9, 'wrong way round', 'lower bound first'],
    ['percent == 5', 9, 'cannot take ==', 'between'],
    ["dateTime < dateTime('2031-02-30T00:00:00')", 21, 'not a valid date', 'Write dateTime <'],
    ["dateTime < dateTime('2031-02-01T00:00:00', 'Mars/Base')", 44, 'time zone', 'IANA'],
    ["dateTime < dateTime('2031-02-01T00:00:00', '+02:00')", 44, 'time zone', 'IANA'],
    [
      "dateTime < dateTime('2031-02-01T00:00:00Z', 'UTC')",
      45,
      'both an offset and a zone',
      'Remove',
    ],
    ["true || app.id.matches(['a', '(?=a)'])", 30, 'not a valid pattern', 'look-around'],
    ["app.build.matches(['(a)\\1'])", 20, 'not a valid pattern', 'back-references'],
    ["app.build.matches(['((a{999}){999}){999}'])", 20, 'not a valid pattern', 'RE2'],
    [`app.build.matches(['${'a'.repeat(2001)}'])`, 20, 'over 2000 characters', 'RE2'],
    [`${'('.repeat(100_000)}true${')'.repeat(100_000)}`, 66, 'nested over 64', 'Simplify'],
    [`${'!'.repeat(100_000)}true`, 66, 'nested over 64', 'Simplify'],
    [`${'!('.repeat(100_000)}true`, 131, 'nested over 64', 'Simplify'],
  ];
  for (const [expression, column, problem, hint] of rows) {
    it(`is false, with an issue: ${expression.slice(0, 60)}`, async () => {
      const { holds, issues } = await probe(expression);
      const errors = issues.filter(({ severity }) => severity === 'error');
      expect(holds(user)).toBeFalse();
      expect(errors).toEqual([
        jasmine.objectContaining({ condition: 'c', column, path: ['conditions', 0, 'expression'] }),
      ]);
      expect(errors[0].message).toContain(`Condition "c", column ${column}: `);
      expect(errors[0].message).toContain(problem);
      expect(errors[0].hint).toContain(hint);
    });
  }
});

describe('the parser', () => {
  const one = fc.constantFrom;
  const shape = (fields: Record<string, unknown>) =>
    fc.record(
      Object.fromEntries(
        Object.entries(fields).map(([name, field]) => [
          name,
          field instanceof fc.Arbitrary ? field : fc.constant(field),
        ]),
      ),
      { noNullPrototype: true },
    );
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: one(...`'"\\&|()], a`) }));
  const targets = fc.array(text, { maxLength: 3 });
  const comparison = one(...COMPARISONS);
  const textTest = { type: 'text', test: one(...TEXT_TESTS), targets };
  const dotted = fc
    .array(fc.nat(99), { minLength: 1, maxLength: 5 })
    .map((parts) => parts.join('.'));
  const version = { type: 'version', comparison, target: dotted };
  const keyed = { element: one('app.userProperty', 'app.customSignal'), key: text };
  const product = fc.oneof(
    shape({ name: text }),
    shape({ name: text, version: fc.oneof(shape(version), shape(textTest)) }),
  );
  const leaf = fc.oneof(
    shape({ type: 'constant', value: fc.boolean() }),
    ...[keyed, { element: one('app.version', 'app.build') }].flatMap((input) => [
      shape({ ...input, ...textTest }),
      shape({ ...input, ...version }),
    ]),
    shape({
      ...keyed,
      type: 'number',
      comparison,
      target: fc.integer().map((n) => String(n / 100)),
    }),
    shape({
      element: one(
        'app.id',
        'app.firebaseInstallationId',
        'device.os',
        'device.country',
        'device.language',
      ),
      type: 'oneOf',
      targets,
    }),
    shape({ element: 'device.category', ...textTest }),
    shape({
      element: one('app.audiences', 'app.importedSegments'),
      type: 'members',
      test: one(...MEMBER_TESTS),
      targets,
    }),
    shape({
      element: one('app.browserAndVersion', 'app.operatingSystemAndVersion'),
      type: 'products',
      products: fc.array(product, { maxLength: 2 }),
    }),
    shape({
      element: one('dateTime', 'app.firstOpenTimestamp'),
      type: 'time',
      comparison: one('<', '<=', '>', '>='),
      at: fc.integer({ min: 0, max: 4e12 }),
    }),
    fc
      .tuple(text, fc.integer({ min: -1, max: 1e8 }), fc.integer({ min: -1, max: 1e8 }))
      .map(([seed, a, b]) => ({
        element: 'percent',
        type: 'percent',
        seed,
        above: Math.min(a, b),
        upTo: Math.max(a, b),
      })),
  );
  const { rule } = fc.letrec((tie) => ({
    rule: fc.oneof(
      { maxDepth: 4 },
      leaf,
      shape({ type: 'not', rule: tie('rule') }),
      shape({
        type: one('and', 'or'),
        rules: fc.array(tie('rule'), { minLength: 2, maxLength: 3 }),
      }),
    ),
  })) as unknown as { rule: fc.Arbitrary<Rule> };

  it('reads a printed rule as the same rule', () => {
    const isSame = (given: Rule) => ɵjson.isEqual(parseExpression(printRule(given)).rule, given);
    expect(() => fc.assert(fc.property(rule, isSame), { numRuns: 1000 })).not.toThrow();
  });

  it('gives any text a verdict, and its issues a place', async () => {
    const damaged = fc
      .tuple(rule.map(printRule), fc.nat(), fc.nat(4), text)
      .map(([whole, place, cut, insert]) => {
        const at = place % whole.length;
        return whole.slice(0, at) + insert.slice(0, 2) + whole.slice(at + cut);
      });
    const isHandled = fc.asyncProperty(fc.oneof(text, damaged, damaged), async (expression) => {
      const { issues, holds, resolve } = await probe(expression);
      const isUnreadable = issues.some(({ severity }) => severity === 'error');
      return (
        issues.every(
          ({ column = 0, hint }) => hint && column >= 1 && column <= expression.length + 1,
        ) &&
        !(isUnreadable && holds(user)) &&
        !!resolve(user).explain('p')?.steps[0].reason
      );
    });
    await expectAsync(fc.assert(isHandled, { numRuns: 1500 })).toBeResolved();
  }, 60_000);

  it('reads very long expressions', async () => {
    const long = `${' '.repeat(200_000)}${'(device.os == "web") && '.repeat(20_000)}true`;
    expect((await probe(long)).holds(user)).toBeTrue();
  }, 60_000);
});
