import { probe } from '../../test-support/template-probe';

const and = (...conditions: unknown[]) => ({ andCondition: { conditions } });
const or = (...conditions: unknown[]) => ({ orCondition: { conditions } });
const signal = (customSignalOperator: string, ...targetCustomSignalValues: string[]) => ({
  customSignal: { customSignalOperator, customSignalKey: 'k', targetCustomSignalValues },
});
const nest = (depth: number) =>
  Array.from({ length: depth }).reduce<object>((tree) => and(tree), { true: {} });

// Every operator is compared with firebase-admin in e2e/peers.
describe('a condition tree', () => {
  it('is evaluated, and shown as an expression', async () => {
    const percent = {
      percentOperator: 'BETWEEN',
      seed: 'seed',
      microPercentRange: { microPercentUpperBound: 45e6 },
    };
    const { holds, issues, conditions } = await probe(
      or(and({ percent }, signal('NUMERIC_LESS_THAN', '5')), { false: {} }),
    );
    expect(issues).toEqual([]);
    expect([4, 5].map((k) => holds({ id: 'user-1', signals: { k } }))).toEqual([true, false]);
    expect(conditions[0].expression).toBe(
      "(percent('seed') between 0 and 45 && app.customSignal['k'] < 5) || false",
    );
  });

  it('is true as an empty AND, false as an empty OR, and ends below four groups', async () => {
    const rules = await Promise.all([and(), or(), nest(4), nest(5), nest(50_000)].map(probe));
    expect(rules.map(({ holds }) => holds())).toEqual([true, false, true, false, false]);
    expect(rules[3].issues[0].message).toContain('more than 4 groups');
  });

  const faults: [unknown, string][] = [
    [{ audience: {} }, 'no known kind'],
    [null, 'wrong type'],
    [{ percent: { percentOperator: 'NEAR' } }, '"NEAR"'],
    [signal('STRING_STARTS_WITH', 'a'), '"STRING_STARTS_WITH"'],
    [signal('NUMERIC_EQUAL', 'five'), '"five" is not a number'],
    [signal('STRING_CONTAINS'), 'no values'],
  ];
  for (const [part, problem] of faults) {
    it(`takes only the faulty part for false: ${problem}`, async () => {
      const [alone, beside] = [await probe(or(part)), await probe(or(part, { true: {} }))];
      expect([alone.holds(), beside.holds()]).toEqual([false, true]);
      expect(alone.issues.map(({ message }) => message)).toEqual([
        jasmine.stringContaining(problem),
      ]);
    });
  }

  it('has no column for a bad pattern', async () => {
    const { issues } = await probe(signal('STRING_CONTAINS_REGEX', '('));
    expect(issues).toEqual([
      jasmine.objectContaining({ severity: 'error', path: ['conditions', 0], column: undefined }),
    ]);
  });
});
