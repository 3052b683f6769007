import assert from 'node:assert/strict';
import { test } from 'node:test';
import { measureApp } from './measure-app.mjs';
import { assertBudget, initialSources } from './size-budget.mjs';

const app = measureApp('quick-start');

test('the quick start keeps to its budget', (t) =>
  assertBudget(t, 'quick-start', app, measureApp('baseline'), { initial: 17_700, lazy: 14_200 }));

test('the quick start has no other entry point, and neither zod, immer nor re2js, in any chunk', () => {
  const others = [...app.packages].filter((name) => name && !name.startsWith('@angular/'));
  // The name of a lazy chunk ends in a hash.
  assert.deepEqual(others.map((name) => name.replace(/(-diagnosis)-.+/, '$1')).sort(), [
    'localforage',
    'ngx-liveconfig',
    'ngx-liveconfig-internal',
    'ngx-liveconfig-internal-diagnosis',
    'ngx-liveconfig-persistence',
    'rxjs',
    'tslib',
  ]);
});

test('the quick start has no feature that it does not use', () => {
  const sources = initialSources(app).filter((source) => source.startsWith('ngx-liveconfig/'));
  const folders = sources.map((source) => source.split('/').slice(1, -1).join('/'));
  assert.deepEqual([...new Set(folders)].sort(), [
    'core/client',
    'core/io',
    'core/keys',
    'core/model',
    'core/sources',
    'core/state',
    'persistence',
    'src/client',
    'src/client/directives',
  ]);
});
