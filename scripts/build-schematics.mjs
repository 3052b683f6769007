// Builds `ng add` into dist/schematics.
import { build } from 'esbuild';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { libraryRoot, root } from './workspace.mjs';

const source = join(libraryRoot, 'schematics');
const output = join(root, 'dist', 'schematics');

rmSync(output, { recursive: true, force: true });
await build({
  absWorkingDir: source,
  entryPoints: ['ng-add/index.ts'],
  // The CLI loads schematics as CommonJS, and in this package a .js file is an ES module.
  outfile: join(output, 'ng-add', 'index.cjs'),
  format: 'cjs',
  bundle: true,
  // The collection sets `encapsulation`, so the app's CLI hands over its own copy of the devkit.
  packages: 'external',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
});
for (const file of ['collection.json', 'ng-add/schema.json']) {
  cpSync(join(source, file), join(output, file));
}
