import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../workspace.mjs';
import { selectSteps, testLanes } from './steps.mjs';

const inCi = [[], ['extra']].flatMap((names) => selectSteps(testLanes(), names).flat());

test('the usual and the extra steps together are all steps', () => {
  const namesOf = (steps) => new Set(steps.map(({ name }) => name));
  assert.deepEqual(namesOf(inCi), namesOf(testLanes().flat()));
});

test('each Playwright project belongs to a step', () => {
  const config = readFileSync(join(root, 'e2e/playwright.config.ts'), 'utf8');
  const declared = [...config.matchAll(/\{ name: '(.+?)'/g)].map(([, name]) => `--project=${name}`);
  const run = inCi.filter(({ report }) => report === 'playwright').flatMap(({ args }) => args);
  assert.deepEqual(run.filter((arg) => arg.startsWith('--project=')).sort(), declared.sort());
});

test('a step that another needs is the first to start, so that any lane can wait for it', () => {
  const [first, ...others] = testLanes().flat();
  for (const { name, needs = first.name } of others) assert.equal(needs, first.name, name);
});
