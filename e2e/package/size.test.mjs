import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { cacheRoot } from '../../scripts/workspace.mjs';
import { measureApp } from './measure-app.mjs';

/** The gzipped bytes that each app in size-apps/ may add to the initial scripts of the baseline. */
const BUDGETS = {
  'quick-start': 10_000,
  devtools: 30_000,
};

/** What an app must load only on need: its sources, and the gzipped bytes of all lazy chunks. */
const LAZY = {
  devtools: {
    sources:
      /ngx-liveconfig\/(devtools\/(?!config-devtools|recording)|targeting|updates|router|src\/(experiments|steady))/,
    budget: 24_000,
  },
};

const baseline = measureApp('baseline');

for (const [name, budget] of Object.entries(BUDGETS)) {
  test(`${name} adds at most ${budget} gzipped bytes`, (t) => {
    const app = measureApp(name);
    const added = app.initial - baseline.initial;
    t.diagnostic(`initial: +${added} gzipped bytes (${baseline.initial} → ${app.initial})`);
    for (const chunk of app.lazy) {
      t.diagnostic(`lazy: ${chunk.bytes} gzipped bytes, ${shorten(chunk.name)}`);
    }
    writeFileSync(join(cacheRoot, 'size', `${name}.txt`), describeGrowth(app));
    t.diagnostic(`by source file: .cache/size/${name}.txt`);

    assert.ok(added > 0, 'The app is no larger than the baseline, so nothing was measured.');
    assert.ok(added <= budget, `${added} bytes is ${added - budget} over the budget.`);
    if (LAZY[name]) assertLazy(app, LAZY[name]);
  });
}

function assertLazy(app, { sources, budget }) {
  const early = [...app.sources.keys()].filter((source) => sources.test(source));
  assert.deepEqual(early.map(shorten), [], 'These are in the initial scripts.');
  const bytes = app.lazy.reduce((total, chunk) => total + chunk.bytes, 0);
  assert.ok(bytes > 0 && bytes <= budget, `The lazy chunks have ${bytes} of ${budget} bytes.`);
}

function describeGrowth({ sources }) {
  const rows = [...sources]
    .map(([source, bytes]) => [source, bytes - (baseline.sources.get(source) ?? 0)])
    .filter(([, bytes]) => bytes >= 20)
    .sort(([, a], [, b]) => b - a)
    .map(([source, bytes]) => `${String(bytes).padStart(6)}  ${shorten(source)}\n`);
  return `Minified bytes added, before gzip\n${rows.join('')}`;
}

function shorten(path) {
  return path.replace(/^.*(node_modules|projects|packages)\//, '');
}
