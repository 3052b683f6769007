// Resolves one server template for many users, here and in firebase-admin.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { importSource } from '../../scripts/import-source.mjs';
import { adminContext, adminTemplate, adminValues } from '../peers/firebase-admin.mjs';
import { largeTemplate, times, user } from './large-template.mjs';
import { judge, measure, median, printTable, takeTurns } from './measure.mjs';

const PARAMETERS = 2000;
const FIRST_USERS = 25;
const PROCESSES = 5;
const TARGET = 100;

const json = largeTemplate(PARAMETERS);
const text = JSON.stringify(json);

/** Each reads the template, and gives the function that resolves it for a user. */
const contenders = {
  async library() {
    const { compileTemplate } = await importSource('targeting');
    const start = performance.now();
    const { issues, resolve } = await compileTemplate(text);
    assert.deepEqual(issues, []);
    return { resolve, compileTime: performance.now() - start };
  },
  async admin() {
    const template = adminTemplate(JSON.parse(text));
    return { resolve: (given) => template.evaluate(adminContext(given)) };
  },
};

/** The mean, since a median would hide the slow first calls that this is about. */
async function timeFirstUsers(name) {
  const users = times(FIRST_USERS, user);
  const { resolve, compileTime } = await contenders[name]();
  const spans = users.map((given) => {
    const start = performance.now();
    resolve(given);
    return performance.now() - start;
  });
  const mean = spans.reduce((sum, span) => sum + span) / FIRST_USERS;
  return { first: spans[0], mean, compileTime };
}

function inFreshProcess(name) {
  return JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name]));
}

async function timeWarm() {
  const library = (await contenders.library()).resolve;
  const admin = (await contenders.admin()).resolve;
  const users = times(100, user);
  // This also warms both up.
  for (const given of users.slice(0, 40))
    assert.deepEqual(library(given).values, adminValues(admin(given)));
  return measure({ library, admin }, users.slice(40));
}

async function compare() {
  const runs = await takeTurns(Object.keys(contenders), PROCESSES, inFreshProcess);
  const typical = (name, figure) => median(runs[name].map((run) => run[figure]));
  const both = (figure) => ({
    library: typical('library', figure),
    admin: typical('admin', figure),
  });
  const [first, cold, warm] = [both('first'), both('mean'), await timeWarm()];
  const ratioOf = ({ library, admin }) => admin / library;
  const row = (label, pair) => [
    label,
    pair.admin.toFixed(2),
    pair.library.toFixed(2),
    ratioOf(pair).toFixed(0),
  ];

  console.log(
    `${PARAMETERS} parameters, ${json.conditions.length} conditions; equal values for 40 users`,
  );
  printTable([
    ['ms for a user', 'firebase-admin', 'ngx-liveconfig', 'ratio'],
    row('the first user', first),
    row(`cold: mean of the first ${FIRST_USERS}`, cold),
    row('warm: median of 60 after 40', warm),
  ]);
  console.log(`  The first two rows are medians of ${PROCESSES} fresh processes each.`);
  console.log(`  Compiling once takes ${typical('library', 'compileTime').toFixed(0)} ms.`);
  for (const [state, pair] of Object.entries({ cold, warm }))
    judge(`${TARGET} times as fast, ${state}`, ratioOf(pair) >= TARGET, ratioOf(pair).toFixed(0));
}

const [, , contender] = process.argv;
if (contender) console.log(JSON.stringify(await timeFirstUsers(contender)));
else await compare();
