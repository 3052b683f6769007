// Usage: npm run test:sizes
import { ensureInstalled } from './ensure-installed.mjs';
import { runAndReport } from './test-run/run-lanes.mjs';
import { nodeTests } from './test-run/steps.mjs';

await runAndReport(() => {
  ensureInstalled();
  const options = { needs: 'build', showsOutput: true, timeout: 15 * 60_000 };
  const sizes = nodeTests('sizes', ['e2e/package/entry-sizes.test.mjs'], options);
  return [[{ name: 'build', args: ['scripts/build.mjs'] }, sizes]];
});
