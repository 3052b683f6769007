// One test for each seed. `npm run test:faults` sets the variables.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { startLoopback } from './loopback.mjs';
import { runSchedule, shrink } from './schedule.mjs';

const { FAULT_SCHEDULES = '25', FAULT_SEED = '1', FAULT_TRACE } = process.env;
const REPLAY_EVERY = 25;
// Shortening a failed schedule takes a run for each of its steps.
const MAX_SHORTENED = 3;

function describeFailure({ seed, setup, steps, failure }) {
  return [
    `Seed ${seed} breaks "${failure.invariant}": ${failure.problem}`,
    `Setup: ${JSON.stringify(setup)}\nThe steps that it takes:`,
    ...steps.map(({ number, name, index, choice, pause }) => {
      const chosen = choice === undefined ? '' : ` ${JSON.stringify(choice)}`;
      return `${`${number}`.padStart(4)}. tab ${index}: ${name}${chosen}, then ${pause} ms`;
    }),
    `Replay: npm run test:faults -- --schedules 1 --seed ${seed} --trace`,
  ].join('\n');
}

const loopback = await startLoopback();
const tally = new Map();
let failures = 0;

async function checkSeed(seed) {
  let run = await runSchedule(seed, loopback);
  for (const [, kind] of run.trace) tally.set(kind, (tally.get(kind) ?? 0) + 1);
  if (run.failure) {
    if (failures++ < MAX_SHORTENED) run = await shrink(run, loopback);
  } else if (seed % REPLAY_EVERY === 0) {
    const { trace } = await runSchedule(seed, loopback);
    if (!isDeepStrictEqual(trace, run.trace)) {
      run.failure = { invariant: 'replays', problem: 'a second run took another course' };
    }
  }
  for (const [time, ...entry] of FAULT_TRACE ? run.trace : []) {
    console.log(`${time}`.padStart(9), entry.join(' '));
  }
  if (run.failure) assert.fail(describeFailure(run));
}

for (let seed = +FAULT_SEED; seed < +FAULT_SEED + +FAULT_SCHEDULES; seed++) {
  await test(`the schedule of seed ${seed} keeps every invariant`, () => checkSeed(seed));
}
loopback.close();

for (const group of ['network', 'storage', 'damage', 'event']) {
  const kinds = [...tally].filter(([kind]) => kind.startsWith(`${group} `)).sort();
  const counts = kinds.map(([kind, times]) => `${kind.slice(group.length + 1)} ${times}`);
  console.log(`${group}: ${counts.join(', ')}`);
}
