import { chmodSync, realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Bundles the `liveconfig` command, and resolves to the path of the bundle. */
export async function buildCli() {
  // Loaded late, so that a script may import this one before the packages are installed.
  const { build } = await import('esbuild');
  const outfile = fromRoot('dist/cli/liveconfig.mjs');
  await build({
    absWorkingDir: fromRoot(''),
    entryPoints: ['projects/cli/src/main.ts'],
    tsconfig: 'projects/cli/tsconfig.json',
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    // The package's own dependencies and peers are installed beside it.
    external: ['immer', 'rxjs', 'zod'],
    banner: { js: '#!/usr/bin/env node' },
    logLevel: 'warning',
  });
  chmodSync(outfile, 0o755);
  return outfile;
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  await buildCli();
}
