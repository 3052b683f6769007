import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheRoot, entryPoints, libraryDist, root } from '../../../scripts/workspace.mjs';
import { tempFolder } from '../../support/temp-folder.mjs';

/** No component is rendered from source, yet Angular's runtime compiler would ask for its files. */
const dropResources = {
  name: 'drop-resources',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8')
        .replace(/\bstyleUrl: '.+'/, 'styleUrls: []')
        .replace(/\btemplateUrl: '.+'/, "template: ''"),
    })),
};

/**
 * Bundles a file of `subjects/` with the library as `main.mjs`, and returns its folder. All entry
 * points go into one bundle, so that they share `ConfigError`. Components need `isBuilt`.
 */
export async function bundle(subject, { platform, isBuilt = false }) {
  const folder = tempFolder('fuzz', cacheRoot);
  const built = entryPoints().map(({ name, bundle }) => [
    name,
    join(libraryDist, 'fesm2022', `${bundle}.mjs`),
  ]);
  await build({
    entryPoints: [join(root, 'e2e/fuzz/subjects', subject)],
    outfile: join(folder, 'main.mjs'),
    tsconfig: join(root, 'tsconfig.json'),
    alias: isBuilt ? Object.fromEntries(built) : {},
    plugins: [dropResources],
    packages: platform === 'node' ? 'external' : 'bundle',
    platform,
    bundle: true,
    format: 'esm',
    ignoreAnnotations: true,
    logLevel: 'warning',
  });
  return folder;
}
