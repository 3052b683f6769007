import { buildSync } from 'esbuild';
import { join } from 'node:path';
import { buildCli } from '../../scripts/build-cli.mjs';
import { buildConsole } from '../../scripts/build-console.mjs';
import { buildOnce } from '../../scripts/build-once.mjs';
import { CORE_BUNDLE, DEMO_BUILD, ROOT } from './paths';

/** Builds the command and its console, the core as one module, and the demo unless it was last built from the same files. */
export default async function globalSetup(): Promise<void> {
  await buildCli();
  buildConsole();
  buildSync({
    entryPoints: [join(ROOT, 'projects/ngx-liveconfig/core/public-api.ts')],
    outfile: CORE_BUNDLE,
    bundle: true,
    format: 'esm',
  });
  buildOnce('projects/demo', DEMO_BUILD, ['demo', '--configuration', 'e2e']);
}
