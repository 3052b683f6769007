// Usage: npm run test:faults [-- --schedules N] [--seed S] [--trace]
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { startLoopback } from './loopback.mjs';

const REPLAY_EVERY = 25;
const PROGRESS_EVERY = 250;
// Shortening a failed schedule takes a run for each of its steps.
const MAX_SHORTENED = 3;

const { values: options } = parseArgs({
  options: {
    schedules: { type: 'string', default: '25' },
    seed: { type: 'string', default: '1' },
    trace: { type: 'boolean' },
  },
});
const [count, firstSeed] = ['schedules', 'seed'].map((name) => {
  if (/^[1-9]\d{0,14}$/.test(options[name])) return Number(options[name]);
  console.error(`--${name} is "${options[name]}". Give a whole number above 0.`);
  return process.exit(2);
});

ensureInstalled();
const { runSchedule, shrink } = await import('./schedule.mjs');

function printTrace({ trace }) {
  for (const [time, ...entry] of trace) console.log(`${time}`.padStart(9), entry.join(' '));
}

function report({ seed, setup, steps, failure }) {
  console.log(`\nSeed ${seed} breaks "${failure.invariant}": ${failure.problem}`);
  console.log(`Setup: ${JSON.stringify(setup)}\nThe steps that it takes:`);
  for (const { number, name, index, choice, pause } of steps) {
    const chosen = choice === undefined ? '' : ` ${JSON.stringify(choice)}`;
    console.log(`${`${number}`.padStart(4)}. tab ${index}: ${name}${chosen}, then ${pause} ms`);
  }
  console.log(`Replay: npm run test:faults -- --schedules 1 --seed ${seed} --trace`);
}

const loopback = await startLoopback();
const startedAt = performance.now();
const tally = new Map();
const seconds = () => ((performance.now() - startedAt) / 1000).toFixed(1);
let failed = 0;
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  let run = await runSchedule(seed, loopback);
  for (const [, kind] of run.trace) tally.set(kind, (tally.get(kind) ?? 0) + 1);
  if (run.failure) {
    if (failed++ < MAX_SHORTENED) run = await shrink(run, loopback);
  } else if (seed % REPLAY_EVERY === 0) {
    const { trace } = await runSchedule(seed, loopback);
    if (!isDeepStrictEqual(trace, run.trace)) {
      failed++;
      run.failure = { invariant: 'replays', problem: 'a second run took another course' };
    }
  }
  if (options.trace) printTrace(run);
  if (run.failure) report(run);
  const done = seed - firstSeed + 1;
  if (done % PROGRESS_EVERY === 0) console.log(`${done} schedules in ${seconds()} s`);
}
loopback.close();

console.log();
for (const group of ['network', 'storage', 'damage', 'event']) {
  const kinds = [...tally].filter(([kind]) => kind.startsWith(`${group} `)).sort();
  const counts = kinds.map(([kind, times]) => `${kind.slice(group.length + 1)} ${times}`);
  console.log(`${group}: ${counts.join(', ')}`);
}
console.log(`${count - failed} passed, ${failed} failed, in ${seconds()} s`);
process.exitCode = failed ? 1 : 0;
