import { buildSync } from 'esbuild';
import { join } from 'node:path';
import { root } from '../../scripts/workspace.mjs';

/**
 * Bundles TypeScript with the library's source into one module. Relative imports start in `folder`.
 * @param {string} contents
 * @param {import('esbuild').BuildOptions} [options]
 */
export function bundleScript(contents, folder = root, options = {}) {
  return buildSync({
    stdin: { contents, resolveDir: folder, loader: 'ts' },
    tsconfig: join(root, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
    ...options,
    write: false,
  }).outputFiles[0].text;
}

/**
 * Imports a TypeScript file, which Node 20 cannot do by itself.
 * @param {string} file Its path in the workspace.
 */
export function importTypeScript(file) {
  const code = bundleScript(`export * from './${file}';`, root, { platform: 'node' });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}
