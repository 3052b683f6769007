// SEED=123 npm test -- peers tries other templates.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { importSource } from '../../scripts/import-source.mjs';
import { adminContext, adminTemplate, adminValues } from './firebase-admin.mjs';
import {
  context,
  pairedCondition,
  templateOf,
  treeOnlyCondition,
} from './template-arbitraries.mjs';

const TEMPLATES = 2000;
const CONTEXTS = 5;
const seed = Number(process.env.SEED ?? 1);
const { compileTemplate } = await importSource('targeting');

const asTrees = ({ conditions, parameters }) => ({
  conditions: conditions.map(({ name, tree }) => ({ name, condition: tree })),
  parameters,
});
const asText = ({ conditions, parameters }) => ({
  conditions: conditions.map(({ name, text }) => ({ name, expression: text })),
  parameters,
});
const theirValues = (json, given) => adminValues(adminTemplate(json).evaluate(adminContext(given)));

async function compare(condition, spell) {
  const contexts = fc.array(context, { minLength: CONTEXTS, maxLength: CONTEXTS });
  let holding = 0;
  const agrees = fc.asyncProperty(templateOf(condition), contexts, async (template, all) => {
    const { resolve } = await compileTemplate(JSON.stringify(spell(template)));
    for (const given of all) {
      const { values } = resolve(given);
      assert.deepEqual(values, theirValues(asTrees(template), given));
      if (values.c0) holding++;
    }
  });
  await fc.assert(agrees, { seed, numRuns: TEMPLATES });
  // Agreeing on conditions that are nearly all false would prove little.
  const share = holding / (TEMPLATES * CONTEXTS);
  assert.ok(share > 0.2 && share < 0.8, `${share} of the conditions held`);
}

test('trees give the values of firebase-admin', () => compare(pairedCondition, asTrees));
test('expressions give the values of firebase-admin', () => compare(pairedCondition, asText));
test('odd, broken and too deep trees give the values of firebase-admin', () =>
  compare(treeOnlyCondition, asTrees));

test('percent ends at the same bucket as in firebase-admin', async () => {
  const bucket = 24_996_379;
  for (const bound of [bucket - 1, bucket]) {
    for (const percent of [
      { percentOperator: 'LESS_OR_EQUAL', microPercent: bound },
      { percentOperator: 'GREATER_THAN', microPercent: bound },
      { percentOperator: 'BETWEEN', microPercentRange: { microPercentUpperBound: bound } },
      {
        percentOperator: 'BETWEEN',
        microPercentRange: { microPercentLowerBound: bound, microPercentUpperBound: 1e8 },
      },
    ]) {
      const json = when({ percent });
      const { values } = (await compileTemplate(json)).resolve({ id: 'user-1' });
      assert.deepEqual(values, theirValues(json, { id: 'user-1' }));
    }
  }
});

function when(condition, value = { value: 'yes' }) {
  const p = { defaultValue: { value: 'no' }, conditionalValues: { c: value } };
  return { conditions: [{ name: 'c', condition }], parameters: { p } };
}

function signal(customSignalOperator, customSignalKey, target) {
  return {
    customSignal: { customSignalOperator, customSignalKey, targetCustomSignalValues: [target] },
  };
}

const always = { true: {} };
const matching = (pattern) => when(signal('STRING_CONTAINS_REGEX', 'a', pattern));
// The rows of "Differences from firebase-admin" in docs/templates.md: template, theirs, ours.
const DIFFERENCES = {
  'a rollout': [
    when(always, { rolloutValue: { rolloutId: 'r', value: 'yes', percent: 100 } }),
    undefined,
    'yes',
  ],
  'an experiment': [
    when(always, {
      experimentValue: { experimentId: 'e', variantValue: [{ variantId: '0', value: 'yes' }] },
    }),
    undefined,
    'yes',
  ],
  'a personalised value': [
    when(always, { personalizationValue: { personalizationId: 'p' } }),
    undefined,
    'no',
  ],
  'a value of no known form': [when(always, {}), undefined, 'no'],
  'a group': [
    { parameterGroups: { g: { parameters: { p: { defaultValue: { value: 'yes' } } } } } },
    undefined,
    'yes',
  ],
  'an expression': [
    { ...when(always), conditions: [{ name: 'c', expression: 'true' }] },
    Error,
    'yes',
  ],
  'a pattern with flags': [matching('(?i)GOLD'), Error, 'yes'],
  'a broken pattern': [matching('['), Error, 'no'],
  'a look-ahead': [matching('g(?=o)'), 'yes', 'no'],
  'two conditions of one name': [
    {
      ...when(always),
      conditions: [
        { name: 'c', condition: always },
        { name: 'c', condition: { false: {} } },
      ],
    },
    'no',
    'yes',
  ],
  'the id as a signal': [when(signal('STRING_CONTAINS', 'randomizationId', 'user')), 'yes', 'no'],
  'an inherited name as a signal': [
    when(signal('STRING_CONTAINS', 'constructor', 'Object')),
    'yes',
    'no',
  ],
};

for (const [name, [json, theirs, ours]] of Object.entries(DIFFERENCES)) {
  test(`differs from firebase-admin on purpose for ${name}`, async () => {
    const given = { id: 'user-1', signals: { a: 'gold' } };
    if (theirs === Error) assert.throws(() => theirValues(json, given));
    else assert.equal(theirValues(json, given).p, theirs);
    assert.equal((await compileTemplate(json)).resolve(given).values.p, ours);
  });
}
