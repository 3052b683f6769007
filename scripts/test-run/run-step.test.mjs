import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runStep } from './run-step.mjs';

const writes = (report) =>
  `require('fs').writeFileSync(process.env.TEST_REPORT, ${JSON.stringify(report)});`;
const karma = (passed, failed) => writes(JSON.stringify({ passed, failed }));
const playwright = { stats: { expected: 4, unexpected: 1, flaky: 1, skipped: 0 } };
const tap = '# pass 3\n# fail 1\n# cancelled 2\n# skipped 0\n# todo 0\n';

for (const [title, step, script, expected] of [
  ['a check that passes', {}, '', [1, 0]],
  ['a check that crashes', {}, 'throw 1', [0, 1]],
  ['a check that hangs', { timeout: 50 }, 'setInterval(() => {}, 1000)', [0, 1]],
  ['failed specs', { report: 'karma' }, `${karma(5, 2)} process.exit(1)`, [5, 2]],
  ['a crash after the last spec', { report: 'karma' }, `${karma(5, 0)} throw 1`, [5, 1]],
  ['a run of no specs', { report: 'karma' }, karma(0, 0), [0, 1]],
  ['a runner that leaves no report', { report: 'karma' }, '', [0, 1]],
  ['flaky tests', { report: 'playwright' }, writes(JSON.stringify(playwright)), [4, 2]],
  ['cancelled tests', { report: 'tap' }, writes(tap), [3, 3]],
]) {
  test(`counts ${title}`, async () => {
    const { passed, failed } = await runStep({ ...step, args: ['--eval', script] });
    assert.deepEqual([passed, failed], expected);
  });
}
