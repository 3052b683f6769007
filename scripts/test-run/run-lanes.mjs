import { availableParallelism } from 'node:os';
import { findChrome } from '../chrome/find-chrome.mjs';
import { describeCounts, sum } from './counts.mjs';
import { runStep } from './run-step.mjs';

/** Runs lanes side by side and the steps of a lane in order, and resolves to the total counts. */
export async function runLanes(lanes) {
  const steps = lanes.flat();
  if (steps.some((step) => step.usesChrome)) {
    process.env.CHROME_BIN = findChrome();
    console.log(`Chrome: ${process.env.CHROME_BIN}`);
  }
  console.log(`Running ${steps.map((step) => step.name).join(', ')}`);

  const results = new Map();
  const waiting = [...lanes];
  const running = new Map();
  async function runAfterNeeds(step) {
    const needed = await running.get(step.needs);
    const start = performance.now();
    const result = needed?.failed
      ? { passed: 0, failed: 1, problem: `not run, because ${step.needs} failed` }
      : await runStep(step, { live: steps.length === 1 });
    print(step, result, (performance.now() - start) / 1000);
    return result;
  }
  async function work() {
    while (waiting.length > 0) {
      for (const step of waiting.shift()) {
        running.set(step.name, runAfterNeeds(step));
        results.set(step.name, await running.get(step.name));
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));

  const failures = [...results].filter(([, { failed }]) => failed).map(([name]) => name);
  if (failures.length > 0) console.log(`\nFailed steps: ${failures.join(', ')}`);
  return sum([...results.values()]);
}

function print({ name, showsOutput }, result, seconds) {
  if (result.output && (result.failed || showsOutput)) console.log(`\n${result.output.trim()}\n`);
  const detail = [describeCounts(result), result.problem].filter(Boolean).join('; ');
  console.log(`${result.failed ? '✗' : '✓'} ${name} (${detail}) ${seconds.toFixed(0)} s`);
}

/** Runs the lanes that `plan` returns. Whatever happens, ends with the totals and an exit code. */
export async function runAndReport(plan) {
  let total = { passed: 0, failed: 1 };
  try {
    total = await runLanes(plan());
  } catch (error) {
    console.error([error.message, error.cause?.message].filter(Boolean).join('\n'));
  }
  console.log(`\n${describeCounts(total)}`);
  process.exitCode = total.failed > 0 ? 1 : 0;
}
