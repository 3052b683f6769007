// Usage: npm run test:install [-- --angular 19|20|21|22] [--from tarball|git]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ensureInstalled } from './ensure-installed.mjs';
import { runAndReport } from './test-run/run-lanes.mjs';
import { nodeTests } from './test-run/steps.mjs';

ensureInstalled();
// Only now, since it reads the installed packages as it loads.
const { ANGULAR_VERSIONS, packageSpec } = await import('../e2e/package/consumer-app.mjs');

// An install from git builds the package anew, and does so alike for every Angular. One is enough.
const FROM_GIT = '21';

const scratch = mkdtempSync(join(tmpdir(), 'liveconfig-pack-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

await runAndReport(() => {
  const { values } = parseArgs({
    options: {
      angular: { type: 'string', multiple: true, default: ANGULAR_VERSIONS },
      from: { type: 'string', multiple: true },
    },
  });
  const installs = values.angular.flatMap((angular) =>
    (values.from ?? [angular === FROM_GIT ? 'git' : 'tarball']).map((from) => ({ angular, from })),
  );
  const specs = new Map();
  for (const from of new Set(installs.map(({ from }) => from))) {
    console.log(`Preparing the package: ${from}`);
    specs.set(from, packageSpec(join(scratch, from), from));
  }
  // The longest lanes come first.
  installs.sort((a, b) => a.from.localeCompare(b.from));
  return installs.map(({ angular, from }) => [
    nodeTests(`install:angular-${angular}:${from}`, ['e2e/package/install.test.mjs'], {
      env: { INSTALL_ANGULAR: angular, INSTALL_FROM: from, INSTALL_SPEC: specs.get(from) },
      usesChrome: true,
      showsOutput: true,
      timeout: 20 * 60_000,
    }),
  ]);
});
