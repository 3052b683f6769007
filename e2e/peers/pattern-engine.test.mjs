import assert from 'node:assert/strict';
import { register } from 'node:module';
import { test } from 'node:test';
import { importSource } from '../../scripts/import-source.mjs';

// In this process, any attempt to load the engine fails.
const hook = `export function resolve(name, context, next) {
  if (name === 're2js') throw new Error('re2js was asked for');
  return next(name, context);
}`;
register(`data:text/javascript,${encodeURIComponent(hook)}`);

const { compileTemplate } = await importSource('targeting');
const compile = (expression) =>
  compileTemplate({
    conditions: [{ name: 'c', expression }],
    parameters: { p: { conditionalValues: { c: { value: 'yes' } } } },
  });

test('a template without a pattern does not load re2js', async () => {
  const { resolve } = await compile("app.version.contains(['matches'])");
  assert.deepEqual(resolve({ appVersion: 'matches' }).values, { p: 'yes' });
});

test('a template with a pattern loads re2js, and rejects if that fails', async () => {
  await assert.rejects(compile("app.version.matches(['^1'])"), /re2js was asked for/);
});
