// Usage: npm test [-- STEP...]
import { ensureInstalled } from './ensure-installed.mjs';
import { runAndReport } from './test-run/run-lanes.mjs';
import { selectSteps, testLanes } from './test-run/steps.mjs';
import { peersRoot } from './workspace.mjs';

await runAndReport(() => {
  ensureInstalled();
  const lanes = selectSteps(testLanes(), process.argv.slice(2));
  // Before any step starts, so that no two install at once.
  if (lanes.flat().some((step) => step.usesPeers)) ensureInstalled(peersRoot);
  return lanes;
});
