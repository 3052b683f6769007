import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheRoot } from '../../scripts/workspace.mjs';
import { totalBytes } from '../support/angular-app.mjs';

/** Prints what an app adds to another, in gzipped bytes, and holds it to `{ initial, lazy }`. */
export function assertBudget(t, name, app, base, budget) {
  const added = app.initial - base.initial;
  const lazy = totalBytes(app.lazy) - totalBytes(base.lazy);
  t.diagnostic(`${name}: +${added} initial, +${lazy} lazy; see .cache/size/${name}.txt`);
  writeFileSync(join(cacheRoot, 'size', `${name}.txt`), describeGrowth(app, base));

  assert.ok(added > 0, 'The app is no larger than its base, so nothing was measured.');
  assert.ok(added <= budget.initial, `${added} initial bytes, for a budget of ${budget.initial}.`);
  assert.ok(lazy <= (budget.lazy ?? 0), `${lazy} lazy bytes, for a budget of ${budget.lazy ?? 0}.`);
}

/** The source files in an app's initial scripts. */
export function initialSources({ sources }) {
  return [...sources.keys()].map(shorten);
}

function describeGrowth({ sources }, base) {
  const rows = [...sources]
    .map(([source, bytes]) => [source, bytes - (base.sources.get(source) ?? 0)])
    .filter(([, bytes]) => bytes >= 20)
    .sort(([, a], [, b]) => b - a)
    .map(([source, bytes]) => `${String(bytes).padStart(6)}  ${shorten(source)}\n`);
  return `Minified bytes added, before gzip\n${rows.join('')}`;
}

function shorten(path) {
  return path.replace(/^.*(node_modules|projects|packages)\//, '');
}
