import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { apiReports, goldens } from './api-reports.mjs';

const reports = apiReports();
const CURE = 'If the change is intended, run `npm run api:update`.';

test(`goldens/ holds one report for each entry point`, () => {
  assertSame(readdirSync(goldens).sort(), [...reports.keys()].sort());
});

for (const [name, report] of reports) {
  test(`the public API matches goldens/${name}`, () => {
    assertSame(report.split('\n'), readFileSync(join(goldens, name), 'utf8').split(/\r?\n/));
  });
}

// Passing a message to `assert` would replace its diff.
function assertSame(actual, expected) {
  try {
    assert.deepEqual(actual, expected);
  } catch (error) {
    throw new Error(`${error.message}\n${CURE}`);
  }
}
