import { compileTemplate, Personalizer } from 'ngx-liveconfig/targeting';

const conditions = [
  { name: 'staff', expression: "app.audiences.inAtLeastOne(['staff'])" },
  { name: 'web', expression: "device.os == 'web'" },
  { name: 'all', expression: 'true' },
];
const compile = (parameters: object, personalize?: Personalizer) =>
  compileTemplate({ conditions, parameters }, { personalize });
const parameter = (conditionalValues: object) => ({
  defaultValue: { value: 'default' },
  conditionalValues,
});
const experiment = (
  experimentId: string,
  values: Record<string, string | null>,
  exposurePercent?: number,
) => ({
  experimentValue: {
    experimentId,
    exposurePercent,
    variantValue: Object.entries(values).map(([variantId, value]) =>
      value === null ? { variantId, noChange: true } : { variantId, value },
    ),
  },
});
const web = { id: 'user-1', platform: 'web' };
const staff = { ...web, audiences: ['staff'] };

describe('resolving a template', () => {
  it('takes the earliest true condition that has a value, else the default, else nothing', async () => {
    const { resolve } = await compile({
      both: parameter({ web: { value: 'web' }, staff: { value: '' } }),
      bare: { conditionalValues: { web: { value: 'web' } } },
    });
    expect(resolve(staff).values).toEqual({ both: '', bare: 'web' });
    expect(resolve(web).values).toEqual({ both: 'web', bare: 'web' });
    expect(resolve({}).values).toEqual({ both: 'default' });
  });

  it('stops at useInAppDefault', async () => {
    const { resolve } = await compile({
      p: parameter({ web: { useInAppDefault: true }, all: { value: 'all' } }),
      q: { defaultValue: { useInAppDefault: true } },
    });
    expect([resolve(web).values, resolve({}).values]).toEqual([{}, { p: 'all' }]);
  });

  it('gives those outside a rollout what they would have got anyway', async () => {
    // user-1 is at 44.552431 for this id.
    const rollout = (percent?: number) =>
      parameter({
        web: { rolloutValue: { rolloutId: 'seed', value: 'new', percent } },
        all: { value: 'old' },
      });
    const { resolve } = await compile({
      none: rollout(),
      under: rollout(44),
      over: rollout(45),
      full: rollout(100),
    });
    expect(resolve(web).values).toEqual({ none: 'old', under: 'old', over: 'new', full: 'new' });
    expect(resolve({ platform: 'web' }).values).toEqual({
      none: 'old',
      under: 'old',
      over: 'old',
      full: 'new',
    });
    expect(resolve({ id: 'user-1' }).values['full']).toBe('old');
  });

  it('asks the app for a personalised value, and goes on without one', async () => {
    const personalized = (personalizationId: string) =>
      parameter({ web: { personalizationValue: { personalizationId } } });
    const { issues, resolve } = await compile(
      { a: personalized('known'), b: personalized('unknown'), c: personalized('broken') },
      ({ personalizationId, parameter: name, context }) => {
        if (personalizationId === 'broken') throw new Error('no model');
        return personalizationId === 'known' ? `${name} for ${context.id}` : undefined;
      },
    );
    const { values, explain } = resolve(web);
    expect([issues, values]).toEqual([[], { a: 'a for user-1', b: 'default', c: 'default' }]);
    expect(explain('c')?.steps[0].reason).toBe('"personalize" failed (no model)');
  });
});

describe('an experiment in a template', () => {
  const parameters = {
    color: parameter({
      staff: { value: 'grey' },
      web: experiment('e', { a: null, b: 'red' }),
      all: { value: 'blue' },
    }),
    size: { conditionalValues: { web: experiment('e', { b: 'large', a: 'small' }) } },
  };

  it('gives a user one variant for all its parameters', async () => {
    const { resolve, experiments } = await compile(parameters);
    const seen = Array.from({ length: 40 }, (_, n) => {
      const { values, experiments } = resolve({ ...web, id: `user-${n}` });
      return `${experiments['e'].variant} ${values['color']} ${values['size']}`;
    });
    expect(new Set(seen)).toEqual(new Set(['a blue small', 'b red large']));
    expect(experiments).toEqual({ e: ['a', 'b'] });
  });

  it('lists the baseline, and only what each variant sets', async () => {
    const { resolve } = await compile(parameters);
    expect(resolve(web, { variants: { e: 'b' } }).experiments).toEqual({
      e: {
        variant: 'b',
        names: ['color', 'size'],
        baseline: { color: 'blue' },
        variants: { a: { size: 'small' }, b: { color: 'red', size: 'large' } },
      },
    });
  });

  it('covers only the parameters whose evaluation reaches it', async () => {
    const { resolve } = await compile(parameters);
    expect(resolve(staff).experiments['e'].names).toEqual(['size']);
    expect(resolve({ id: 'user-1' }, { variants: { e: 'b' } }).experiments).toEqual({});
  });

  it('takes a given variant, null for none, and its own for an unknown one', async () => {
    const { resolve } = await compile(parameters);
    const valuesFor = (e: string | null) => resolve(web, { variants: { e } }).values;
    expect([valuesFor('a'), valuesFor('b'), valuesFor(null)]).toEqual([
      { color: 'blue', size: 'small' },
      { color: 'red', size: 'large' },
      { color: 'blue' },
    ]);
    expect(valuesFor('gone')).toEqual(resolve(web).values);
  });

  it('has no variant for a user outside its share or without an id', async () => {
    const { resolve } = await compile({
      p: parameter({ all: experiment('shut', { a: 'x' }, 0) }),
      q: parameter({ all: experiment('open', { a: 'x' }) }),
    });
    expect(resolve(web).values).toEqual({ p: 'default', q: 'x' });
    expect(resolve(web).experiments['shut']).toEqual({
      names: ['p'],
      baseline: { p: 'default' },
      variants: { a: { p: 'x' } },
    });
    expect(resolve({}).values['q']).toBe('default');
  });

  it('follows noChange into a later value of the same experiment', async () => {
    const { resolve } = await compile({
      p: parameter({ web: experiment('e', { a: null }), all: experiment('e', { a: 'x' }) }),
    });
    expect([resolve(web).values, resolve(web).experiments['e'].variants]).toEqual([
      { p: 'x' },
      { a: { p: 'x' } },
    ]);
  });

  it('moves nobody when the file is put in another order', async () => {
    const [first, second] = await Promise.all(
      [parameters, { size: parameters.size, color: parameters.color }].map((given) =>
        compile(given),
      ),
    );
    for (let n = 0; n < 20; n++) {
      const context = { ...web, id: `user-${n}` };
      expect(second.resolve(context).values).toEqual(first.resolve(context).values);
    }
  });

  it('reports parameters that disagree on its share', async () => {
    const at = (share: number) => parameter({ all: experiment('e', { a: 'x' }, share) });
    const { issues, resolve } = await compile({ p: at(100), q: at(0) });
    expect(issues).toEqual([jasmine.objectContaining({ severity: 'error', parameter: 'q' })]);
    expect(resolve(web).values).toEqual({ p: 'x', q: 'x' });
  });
});

describe('explaining a value', () => {
  it('says which condition won, and why the others did not', async () => {
    const expressions = {
      partly:
        "device.os == 'web' && app.version.>=(['2']) && device.country in ['nz'] && percent <= 5",
      broken: 'what',
      rollout: 'true',
      experiment: 'true',
      winner: 'true',
      late: 'true',
    };
    const value = { value: 'x' };
    const { resolve } = await compileTemplate({
      conditions: Object.entries(expressions).map(([name, expression]) => ({ name, expression })),
      parameters: {
        p: parameter({
          late: value,
          partly: value,
          broken: value,
          winner: { value: 'won' },
          rollout: { rolloutValue: { rolloutId: 'seed', value: 'x', percent: 10 } },
          experiment: experiment('e', { control: null }),
        }),
      },
    });
    const { steps, ...result } = resolve({ ...web, appVersion: '1.4' }).explain('p')!;
    expect(result).toEqual({ value: 'won', condition: 'winner' });
    expect(
      steps.map(({ condition, outcome, reason }) => `${condition} ${outcome}: ${reason}`),
    ).toEqual([
      `partly false: app.version.>=(['2']) fails, as appVersion is "1.4"; device.country in ['nz'] fails, as the context has no country; percent <= 5 fails, as the user is at 24.996379 percent`,
      'broken false: it cannot be read',
      'rollout passed: the user is outside the 10 percent of rollout "seed"',
      'experiment passed: the user has variant "control" of experiment "e", which changes nothing',
      'winner won: it is the first that applies',
      'late outranked: an earlier one won',
      'undefined outranked: an earlier one won',
    ]);
    expect(resolve({}).explain('p')?.steps[2].reason).toContain('the context has no id');
  });

  it("covers the default, the app's own default and an unknown name", async () => {
    const { resolve } = await compile({ p: parameter({ web: { useInAppDefault: true } }) });
    expect(resolve({}).explain('p')).toEqual(
      jasmine.objectContaining({ value: 'default', condition: undefined }),
    );
    expect(resolve(web).explain('p')).toEqual(
      jasmine.objectContaining({ value: undefined, condition: 'web' }),
    );
    expect(resolve(web).explain('other')).toBeUndefined();
  });
});
