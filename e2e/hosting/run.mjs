// Usage: node e2e/hosting/run.mjs
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { runAndReport } from '../../scripts/test-run/run-lanes.mjs';
import { nodeTests } from '../../scripts/test-run/steps.mjs';

await runAndReport(() => {
  ensureInstalled();
  const options = { usesChrome: true, showsOutput: true, timeout: 5 * 60_000 };
  return [[nodeTests('hosting', ['e2e/hosting/nginx.test.mjs'], options)]];
});
