// Usage: npm run test:install [-- --angular 21|22] [--from tarball|git]
import { parseArgs } from 'node:util';
import { ensureInstalled } from './ensure-installed.mjs';
import { runAndReport } from './test-run/run-lanes.mjs';
import { nodeTests } from './test-run/steps.mjs';

await runAndReport(() => {
  const { values } = parseArgs({
    options: {
      angular: { type: 'string', multiple: true, default: ['21'] },
      from: { type: 'string', multiple: true, default: ['tarball', 'git'] },
    },
  });
  ensureInstalled();
  return values.angular.flatMap((angular) =>
    values.from.map((from) => [
      nodeTests(`install:angular-${angular}:${from}`, ['e2e/package/install.test.mjs'], {
        env: { INSTALL_ANGULAR: angular, INSTALL_FROM: from },
        usesChrome: true,
        showsOutput: true,
        timeout: 20 * 60_000,
      }),
    ]),
  );
});
