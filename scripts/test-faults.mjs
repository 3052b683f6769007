// Usage: npm run test:faults [-- --schedules N] [--seed S] [--trace]
import { parseArgs } from 'node:util';
import { ensureInstalled } from './ensure-installed.mjs';
import { runAndReport } from './test-run/run-lanes.mjs';
import { nodeTests } from './test-run/steps.mjs';

await runAndReport(() => {
  const { trace, ...numbers } = parseArgs({
    options: {
      schedules: { type: 'string' },
      seed: { type: 'string' },
      trace: { type: 'boolean' },
    },
  }).values;
  for (const [name, value] of Object.entries(numbers)) {
    if (/^[1-9]\d{0,14}$/.test(value)) continue;
    throw new Error(`--${name} is "${value}". Give a whole number above 0.`);
  }
  ensureInstalled();
  const env = { FAULT_SCHEDULES: numbers.schedules, FAULT_SEED: numbers.seed, FAULT_TRACE: trace };
  // A run takes as long as the number of schedules asks.
  return [[nodeTests('faults', ['e2e/faults/faults.test.mjs'], { env, timeout: 0 })]];
});
