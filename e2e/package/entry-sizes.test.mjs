import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { cacheRoot, publicEntryPoints, root } from '../../scripts/workspace.mjs';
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
    /liveconfig\/(devtools\/(?!config-devtools|recording\/tape)|targeting|updates|router|src\/(experiments|steady))/;
  const early = initialSources(appOf('devtools')).filter((source) => lazy.test(source));
  assert.deepEqual(early, []);
});

test('targeting loads its compiler, zod and re2js lazily', () => {
  const app = appOf('targeting');
  assert.ok(app.packages.has('re2js'));
  const lazy =
    /^(re2js|zod|immer)\/|sha256|targeting\/(rules|template\/(?!compile-template|chunk-loader))/;
  assert.deepEqual(
    initialSources(app).filter((source) => lazy.test(source)),
    [],
  );
});

// An app with a flag already has the decoders that the compiler uses.
test('targeting keeps to its budget in the quick start', (t) => {
  const quickStart = readFileSync(join(root, 'e2e/package/size-apps/quick-start.ts'), 'utf8');
  const main = `import { templateSource } from 'ngx-liveconfig/targeting';
    ${quickStart.replace(/httpSource\(.+?\)/, 'templateSource($&)')}`;
  const app = measureApp('quick-start-targeting', main);
  const budget = { initial: 5000, lazy: 68_000 };
  assertBudget(t, 'quick-start-targeting', app, measureApp('quick-start-base', quickStart), budget);
});

// esbuild writes a chunk for every `import()` in a file that it reads, even in code that it drops.
test('an app that uses targeting without templates has no way to the compiler or to re2js', () => {
  const main = mainOf('root').replace(
    'void bootstrapApplication',
    `import { browserContext, rolloutKey } from 'ngx-liveconfig/targeting';
    console.log(browserContext(), rolloutKey('beta'));
    void bootstrapApplication`,
  );
  const app = measureApp('rollout', main);
  assert.deepEqual(
    initialSources(app).filter((source) => /^(re2js|zod)\//.test(source)),
    [],
  );

  const folder = join(cacheRoot, 'size', 'rollout', 'out', 'browser');
  const reachable = new Map([['main.js', '']]);
  for (const file of reachable.keys()) {
    const text = readFileSync(join(folder, file), 'utf8');
    reachable.set(file, text);
    for (const [name] of text.matchAll(/chunk-\w+\.js/g))
      if (!reachable.has(name)) reachable.set(name, '');
  }
  const code = [...reachable.values()].join();
  assert.ok(reachable.size > 1 && code.includes('days_since_install'));
  assert.ok(!/invalid nested repetition operator|The template is unreadable/.test(code));
});

test('error messages do without zod', () => {
  assert.ok(!appOf('errors').packages.has('zod'));
});
