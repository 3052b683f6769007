// Usage: npm test [-- STEP...]
import { ensureInstalled } from './ensure-installed.mjs';
import { runAndReport } from './test-run/run-lanes.mjs';
import { selectSteps, testLanes } from './test-run/steps.mjs';

await runAndReport(() => {
  ensureInstalled();
  return selectSteps(testLanes(), process.argv.slice(2));
});
