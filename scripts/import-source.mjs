import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureInstalled } from './ensure-installed.mjs';
import { cacheRoot, libraryRoot } from './workspace.mjs';

/**
 * Imports entry points from their source as one module, in a fraction of the time of a build.
 * Those that use Angular need `@angular/compiler` to be imported first.
 */
export async function importSource(...folders) {
  ensureInstalled();
  const { build } = await import('esbuild');
  // Inside the workspace, so that the bundle finds its packages.
  mkdirSync(cacheRoot, { recursive: true });
  const temporary = mkdtempSync(join(cacheRoot, 'source-'));
  const outfile = join(temporary, `${folders.join('-')}.mjs`);
  try {
    await build({
      stdin: {
        contents: folders.map((folder) => `export * from './${folder}/public-api.ts';`).join(''),
        resolveDir: libraryRoot,
      },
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
