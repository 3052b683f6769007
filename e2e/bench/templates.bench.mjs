// Resolves one server template for many users, here and in firebase-admin.
import assert from 'node:assert/strict';
import { importSource } from '../../scripts/import-source.mjs';
import { adminContext, adminTemplate, adminValues } from '../peers/firebase-admin.mjs';
import { largeTemplate, times, user } from './large-template.mjs';
import { judge, measure } from './measure.mjs';

const PARAMETERS = 2000;
const TARGET = 100;

const { compileTemplate } = await importSource('targeting');
const json = largeTemplate(PARAMETERS);
const text = JSON.stringify(json);
const start = performance.now();
const ours = await compileTemplate(text);
const compileTime = performance.now() - start;
const theirs = adminTemplate(JSON.parse(text));
assert.deepEqual(ours.issues, []);

// This also warms both up.
const users = times(100, user);
for (const given of users.slice(0, 40))
  assert.deepEqual(ours.resolve(given).values, adminValues(theirs.evaluate(adminContext(given))));

const { library, admin } = measure(
  {
    library: (given) => ours.resolve(given),
    admin: (given) => theirs.evaluate(adminContext(given)),
  },
  users.slice(40),
);
const ratio = admin / library;
console.log(
  `${PARAMETERS} parameters, ${json.conditions.length} conditions; equal values for 40 users; medians of 60 others`,
);
console.log(`  firebase-admin  ${admin.toFixed(2)} ms`);
console.log(
  `  ngx-liveconfig  ${library.toFixed(2)} ms, after compiling once in ${compileTime.toFixed(0)} ms`,
);
judge(`${TARGET} times as fast`, ratio >= TARGET, ratio.toFixed(0));
