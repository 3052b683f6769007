import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureInstalled } from './ensure-installed.mjs';
import { cacheRoot, root } from './workspace.mjs';

/**
 * Imports entry points from their source as one module, in a fraction of the time of a build.
 * Those that use Angular need `@angular/compiler` to be imported first.
 * @param {string[]} folders
 */
export function importSource(...folders) {
  return importSourceOf(root, folders);
}

/**
 * As `importSource`, from any checkout inside the workspace.
 * @param {string} checkout
 * @param {string[]} folders
 */
export async function importSourceOf(checkout, folders) {
  ensureInstalled();
  const libraryRoot = join(checkout, 'projects', 'ngx-liveconfig');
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
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(temporary, { recursive: true });
  }
}
