// The corpus holds templates/*.json, and expressions.tsv with the columns status, source, expression.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { importSource } from '../../scripts/import-source.mjs';

const MUST_EVALUATE = ['accepted', 'documented', 'plausible'];
const CONTEXTS = [
  {},
  {
    id: 'user-1',
    appId: '1:123:web:abc',
    appVersion: '2.1.0',
    appBuild: '210',
    platform: 'web',
    country: 'US',
    language: 'en-US',
    deviceCategory: 'Mobile',
    browser: { name: 'Chrome', version: '130.0' },
    os: { name: 'Macintosh', version: '10.15' },
    userProperties: { tier: 'gold' },
    signals: { tier: 'gold' },
    audiences: ['Beta testers'],
    segments: [],
    firstOpenAt: Date.UTC(2026, 0, 1),
    now: Date.UTC(2026, 5, 1),
  },
];

function checkTemplate(json, template) {
  const whole = template.issues.find(
    (issue) => !(issue.condition ?? issue.parameter ?? issue.group),
  );
  assert.equal(whole, undefined, whole?.message);
  const groups = [json, ...Object.values(json.parameterGroups ?? {})];
  const parameters = groups.flatMap((group) => Object.entries(group.parameters ?? {}));
  for (const context of CONTEXTS) {
    const { values, explain } = template.resolve(context);
    for (const [name, { defaultValue, conditionalValues }] of parameters) {
      assert.ok(explain(name), `${name} is lost`);
      assert.equal(explain(name).value, values[name], `${name} is explained as another value`);
      if (!conditionalValues && typeof defaultValue?.value === 'string')
        assert.equal(values[name], defaultValue.value, `${name} lacks its default`);
    }
  }
}

function checkExpression(status, expression, { issues, resolve }) {
  for (const { condition, column, hint, message } of issues) {
    const isPrecise = condition === 'row' && column >= 1 && column <= expression.length + 1;
    assert.ok(isPrecise && hint, `This issue lacks its condition, column or hint: ${message}`);
  }
  const error = issues.find(({ severity }) => severity === 'error');
  if (MUST_EVALUATE.includes(status)) assert.ok(!error, error?.message);
  if (status === 'accepted') assert.ok(!issues.length, issues[0]?.message);
  for (const context of CONTEXTS) {
    const { values, explain } = resolve(context);
    assert.ok((error ? ['no'] : ['yes', 'no']).includes(values.holds), `It gave ${values.holds}`);
    assert.equal(explain('holds').value, values.holds);
  }
}

const { CORPUS: folder, CORPUS_VERBOSE: isVerbose } = process.env;
const { compileTemplate } = await importSource('targeting');

async function compile(t, json) {
  const template = await compileTemplate(json);
  for (const { severity, message, hint } of isVerbose ? template.issues : []) {
    t.diagnostic(`${severity}: ${message} ${hint}`);
  }
  return template;
}

const files = readdirSync(join(folder, 'templates')).filter((file) => file.endsWith('.json'));
const rows = readFileSync(join(folder, 'expressions.tsv'), 'utf8').split(/\r?\n/).slice(1);
assert.ok(files.length && rows.some(Boolean), 'The corpus has no templates or no expressions.');

for (const file of files) {
  test(file, async (t) => {
    const text = readFileSync(join(folder, 'templates', file), 'utf8');
    checkTemplate(JSON.parse(text.trimStart()), await compile(t, text));
  });
}
for (const [status, , expression] of rows.filter(Boolean).map((row) => row.split('\t'))) {
  test(`[${status}] ${expression}`, async (t) => {
    const holds = { defaultValue: { value: 'no' }, conditionalValues: { row: { value: 'yes' } } };
    const json = { conditions: [{ name: 'row', expression }], parameters: { holds } };
    checkExpression(status, expression, await compile(t, json));
  });
}
