import assert from 'node:assert/strict';
import { test } from 'node:test';
import { publicEntryPoints } from '../../scripts/workspace.mjs';
import { ENTRY_APPS, mainOf } from './entry-apps.mjs';
import { measureApp } from './measure-app.mjs';
import { assertBudget, initialSources } from './size-budget.mjs';

const apps = new Map();

function appOf(entry) {
  if (!apps.has(entry)) apps.set(entry, measureApp(entry, mainOf(entry)));
  return apps.get(entry);
}

test('each entry point has a budget', () => {
  const entries = publicEntryPoints().map(({ folder }) => (folder === 'src' ? 'root' : folder));
  assert.deepEqual(Object.keys(ENTRY_APPS).sort(), entries.sort());
});

for (const [entry, { budget }] of Object.entries(ENTRY_APPS)) {
  test(`${entry} keeps to its budget`, (t) => {
    const base = entry === 'root' ? measureApp('baseline') : appOf('root');
    assertBudget(t, entry, appOf(entry), base, budget);
  });
}

test('the devtools load their panel lazily, and bring no other feature along', () => {
  const lazy =
    /liveconfig\/(devtools\/(?!config-devtools|recording)|targeting|updates|router|src\/(experiments|steady))/;
  const early = initialSources(appOf('devtools')).filter((source) => lazy.test(source));
  assert.deepEqual(early, []);
});

test('targeting loads re2js lazily', () => {
  const app = appOf('targeting');
  assert.ok(app.packages.has('re2js'));
  assert.ok(!initialSources(app).some((source) => source.includes('re2js')));
});
