import fc from 'fast-check';
import { compileTemplate } from 'ngx-liveconfig/targeting';

const plain = (value: unknown) => ({ defaultValue: { value } });
const always = { name: 'always', expression: 'true' };

describe('reading a template', () => {
  it('lists its version, conditions, parameters and groups', async () => {
    const template = await compileTemplate({
      version: { versionNumber: '12', updateOrigin: 'CONSOLE' },
      conditions: [{ ...always, tagColor: 'BLUE' }],
      parameterGroups: {
        Shop: {
          description: 'x',
          parameters: { size: { ...plain('2'), valueType: 'NUMBER', description: 'Rows' } },
        },
      },
    });
    const path = ['parameterGroups', 'Shop', 'parameters', 'size', 'defaultValue'];
    expect(template.issues).toEqual([]);
    expect([template.version, template.conditions]).toEqual(['12', [always]]);
    expect(template.parameters).toEqual([
      {
        name: 'size',
        valueType: 'NUMBER',
        group: 'Shop',
        description: 'Rows',
        values: [{ value: '2', condition: undefined, path }],
      },
    ]);
    expect(template.resolve({}).values).toEqual({ size: '2' });
  });

  it('takes text with a byte-order mark, nulls, and [] for an empty object', async () => {
    const parameters = { a: { ...plain('1'), conditionalValues: [] }, b: { defaultValue: null } };
    const { issues, resolve } = await compileTemplate(
      `\ufeff${JSON.stringify({ conditions: null, parameterGroups: [], parameters })}`,
    );
    expect([issues, resolve({}).values]).toEqual([[], { a: '1' }]);
    expect((await compileTemplate({})).issues).toEqual([]);
  });

  it('treats __proto__ and constructor as plain names', async () => {
    const variants = '[{"variantId":"__proto__","value":"x"}]';
    const { issues, resolve } = await compileTemplate(`{
      "conditions": [{"name":"__proto__","expression":"app.customSignal['__proto__'] == 1"}],
      "parameterGroups": {"__proto__": {"parameters": {"constructor": {"defaultValue": {"value":"c"}}}}},
      "parameters": {"__proto__": {"conditionalValues": {"__proto__":
        {"experimentValue": {"experimentId":"__proto__","variantValue":${variants}}}}}}}`);
    const { values, experiments } = resolve({ id: 'a', signals: JSON.parse('{"__proto__":1}') });
    expect(issues).toEqual([]);
    expect(JSON.stringify(values)).toBe('{"__proto__":"x","constructor":"c"}');
    expect(Object.getPrototypeOf(values)).toBe(Object.prototype);
    expect(JSON.stringify(experiments)).toContain('"variants":{"__proto__":{"__proto__":"x"}}');
    expect(Object.keys(resolve({ signals: {} }).values)).toEqual(['constructor']);
  });

  const wholeFaults: [unknown, string][] = [
    ['{"parameters":', 'not valid JSON'],
    ['<!doctype html>', 'HTML'],
    [[], 'not an object'],
    [undefined, 'not an object'],
    [{ conditions: {} }, '"conditions" has the wrong type'],
    [{ page_size: 20 }, 'has "page_size" but no "parameters"'],
  ];
  for (const [json, problem] of wholeFaults) {
    it(`has one issue for what is no template: ${JSON.stringify(json)}`, async () => {
      const { issues, resolve } = await compileTemplate(json);
      expect(issues).toEqual([
        {
          severity: 'error',
          message: jasmine.stringContaining(problem),
          hint: jasmine.any(String),
          path: jasmine.any(Array),
        },
      ]);
      expect(resolve({}).values).toEqual({});
    });
  }

  it('keeps the rest working beside faulty conditions and groups', async () => {
    const { issues, resolve } = await compileTemplate({
      conditions: [
        { name: 'bad', expression: 'percent' },
        { expression: 'true' },
        { name: 'bare' },
        always,
        { ...always, expression: 'false' },
      ],
      parameters: {
        p: {
          conditionalValues: { bad: { value: '1' }, bare: { value: '2' }, always: { value: '3' } },
        },
      },
      parameterGroups: { text: 'x', flat: { q: plain('1') } },
    });
    expect(resolve({}).values).toEqual({ p: '3' });
    expect(issues.map(({ condition, group }) => condition ?? group)).toEqual([
      'bad',
      '#2',
      'bare',
      'always',
      'text',
      'flat',
    ]);
  });

  it('keeps the real one of two parameters with one name', async () => {
    const { issues, resolve } = await compileTemplate({
      parameters: { a: plain('1'), b: {}, c: plain('1') },
      parameterGroups: { g: { parameters: { a: {}, b: plain('2'), c: plain('2') } } },
    });
    expect(resolve({}).values).toEqual({ a: '1', b: '2', c: '1' });
    expect(issues.map(({ severity }) => severity)).toEqual(['warning', 'warning', 'error']);
  });

  const over = (value: unknown) => ({ ...plain('default'), conditionalValues: { always: value } });
  const experiment = (fields: object, ...variantValue: object[]) =>
    over({ experimentValue: { experimentId: 'e', variantValue, ...fields } });
  const only = { variantId: 'a', value: 'a' };
  const faults: [parameter: unknown, severity: string, problem: string, value?: string][] = [
    ['text', 'error', 'shape of a parameter'],
    [{ value: 'x' }, 'error', 'unknown field "value"'],
    [{ ...plain('a'), conditionalValue: {} }, 'error', 'unknown field "conditionalValue"', 'a'],
    [{ ...plain('a'), owner: 'x' }, 'warning', 'unknown field "owner"', 'a'],
    [
      { ...plain('a'), conditionalValues: { gone: { value: 'b' } } },
      'error',
      'no condition is named "gone"',
      'a',
    ],
    [plain({ a: [1] }), 'warning', 'not text', '{"a":[1]}'],
    [plain(false), 'warning', 'not text', 'false'],
    [plain(1n), 'error', 'cannot be turned into text'],
    [{ ...plain('a'), valueType: 'INT' }, 'warning', '"INT"', 'a'],
    ...['BOOLEAN', 'NUMBER', 'JSON'].map((valueType): [unknown, string, string, string] => [
      { ...plain('a'), valueType },
      'error',
      `not a valid ${valueType}`,
      'a',
    ]),
    [over('b'), 'error', 'a value must be an object', 'default'],
    [over({}), 'error', 'no known form', 'default'],
    [
      over({ rolloutValue: { rolloutId: 'r', percent: 101 } }),
      'error',
      'rolloutValue.percent must be a number from 0 to 100',
      'default',
    ],
    [
      over({ rolloutValue: { rolloutId: 'r', percentage: 100 } }),
      'error',
      '"percentage"',
      'default',
    ],
    [over({ rolloutValue: { value: 'b', percent: 100 } }), 'warning', 'no rolloutId', 'b'],
    [experiment({}), 'error', 'at least one variant', 'default'],
    [experiment({}, only, only), 'error', 'distinct ids', 'default'],
    [experiment({}, { value: 'a' }), 'error', 'variantId must be a text', 'default'],
    [experiment({}, { ...only, weight: -1 }), 'error', 'weight must be 0 or more', 'default'],
    [experiment({}, only, { variantId: 'b', weight: 0 }), 'warning', 'has no weight', 'a'],
    [experiment({ exposure: 5 }, only), 'error', '"exposure"', 'a'],
    [
      over({ personalizationValue: { personalizationId: 'x' } }),
      'warning',
      'personalised',
      'default',
    ],
  ];
  for (const [p, severity, problem, value] of faults) {
    it(`reports a parameter's fault: ${problem} (${value})`, async () => {
      const { issues, resolve } = await compileTemplate({
        conditions: [always],
        parameters: { p, other: plain('1') },
      });
      expect(issues).toEqual([
        jasmine.objectContaining({
          severity,
          parameter: 'p',
          message: jasmine.stringContaining(problem),
        }),
      ]);
      expect(resolve({ id: 'a' }).values).toEqual({ other: '1', ...(value && { p: value }) });
    });
  }

  it('never throws, whatever stands in any place', async () => {
    const key = fc.constantFrom(
      ...'name expression condition defaultValue conditionalValues always value valueType rolloutValue experimentValue experimentId variantValue variantId percent andCondition conditions parameters'.split(
        ' ',
      ),
    );
    const junk = fc.anything({ key, maxDepth: 3 });
    const survives = fc.asyncProperty(junk, junk, async (a, b) => {
      const parameters = {
        a,
        b: over(a),
        c: over({ rolloutValue: b }),
        d: experiment({}, b as object),
      };
      const conditions = [always, a, { name: 'tree', condition: b }];
      await compileTemplate(a);
      const { resolve } = await compileTemplate({
        conditions,
        parameters,
        parameterGroups: { b },
        version: b,
      });
      return Object.values(resolve({ id: 'a' }).values).every((value) => typeof value === 'string');
    });
    await expectAsync(fc.assert(survives, { numRuns: 300 })).toBeResolved();
  }, 60_000);

  it('stops compiling patterns once they are too large together, and keeps the earlier ones', async () => {
    const conditions = Array.from({ length: 203 }, (_, n) => ({
      name: `c${n}`,
      expression: `app.customSignal['s'].matches(['a|${n}b{990}'])`,
    }));
    const parameters = { p: { conditionalValues: { c0: { value: 'on' } } } };
    const { issues, resolve } = await compileTemplate({ conditions, parameters });
    expect(issues.at(-1)?.message).toContain('too large together');
    expect(resolve({ signals: { s: 'a' } }).values).toEqual({ p: 'on' });
  });

  it('passes over a value that takes an experiment past 100 variants', async () => {
    const part = (first: number, length: number) => {
      const variantValue = Array.from({ length }, (_, n) => ({ variantId: first + n, value: 'x' }));
      return { defaultValue: { experimentValue: { experimentId: 'e', variantValue } } };
    };
    const parameters = { a: part(0, 60), b: part(40, 60), c: part(100, 1) };
    const { issues, experiments } = await compileTemplate({ parameters });
    expect([issues.map(({ parameter }) => parameter), experiments['e'].length]).toEqual([
      ['c'],
      100,
    ]);
  });
});
