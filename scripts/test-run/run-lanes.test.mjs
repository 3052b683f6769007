import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { tempFolder } from '../../e2e/support/temp-folder.mjs';
import { runLanes } from './run-lanes.mjs';

const step = (name, code, needs) => ({ name, args: ['--eval', code], needs });

test('a step waits for the one that it needs in another lane', async (t) => {
  t.mock.method(console, 'log', () => undefined);
  const file = JSON.stringify(join(tempFolder('lanes'), 'built'));
  const build = step('build', `setTimeout(() => fs.writeFileSync(${file}, ''), 500)`);
  const total = await runLanes([[build], [step('read', `fs.readFileSync(${file})`, 'build')]]);
  assert.deepEqual(total, { passed: 2, failed: 0, skipped: 0 });
});

test('a step fails without running when the one that it needs has failed', async (t) => {
  t.mock.method(console, 'log', () => undefined);
  const total = await runLanes([[step('build', 'process.exit(1)')], [step('read', '', 'build')]]);
  assert.deepEqual(total, { passed: 0, failed: 2, skipped: 0 });
});
