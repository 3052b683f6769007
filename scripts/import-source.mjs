import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureInstalled } from './ensure-installed.mjs';
import { cacheRoot, libraryRoot } from './workspace.mjs';

/** Imports a framework-free entry point from its source, in a fraction of the time of a build. */
export async function importSource(folder) {
  ensureInstalled();
  const { build } = await import('esbuild');
  // Inside the workspace, so that the bundle finds its packages.
  mkdirSync(cacheRoot, { recursive: true });
  const temporary = mkdtempSync(join(cacheRoot, 'source-'));
  const outfile = join(temporary, `${folder}.mjs`);
  try {
    await build({
      entryPoints: [join(libraryRoot, folder, 'public-api.ts')],
      tsconfig: join(libraryRoot, 'tsconfig.lib.json'),
      outfile,
      bundle: true,
      packages: 'external',
      format: 'esm',
      logLevel: 'warning',
    });
    return await import(pathToFileURL(outfile));
  } finally {
    rmSync(temporary, { recursive: true });
  }
}
