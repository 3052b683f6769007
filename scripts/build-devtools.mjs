// Bundles the devtools of production builds with all that they import, Angular included. What a lazy
// chunk shares with an app lands in the app's initial scripts, so this one shares nothing.
import { JavaScriptTransformer } from '@angular/build/private';
import { build } from 'esbuild';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from './workspace.mjs';

const PREFIX = 'ngx-liveconfig-devtools-own-application';
const BUNDLED = ['@angular/core', 'rxjs', 'immer'];

const folder = join(root, 'dist/ngx-liveconfig/fesm2022');
const entry = readdirSync(folder).find((file) => file.startsWith(PREFIX) && file.endsWith('.mjs'));
if (!entry) throw new Error(`The library's build has no chunk ${PREFIX}.`);

// Links partially compiled declarations and marks what may be dropped, as an app's build does.
const transformer = new JavaScriptTransformer({ sourcemap: false, advancedOptimizations: true }, 1);
const linker = {
  name: 'angular-linker',
  setup({ onLoad }) {
    onLoad({ filter: /fesm2022.*\.mjs$/ }, async ({ path }) => ({
      contents: await transformer.transformFile(path, false, false),
    }));
  },
};

/** Bundled code travels with its licences. */
function notice(name) {
  const home = join(root, 'node_modules', name);
  const file = readdirSync(home).find((file) => file.startsWith('LICENSE'));
  return `${name}\n\n${readFileSync(join(home, file), 'utf8')}`;
}

try {
  await build({
    entryPoints: { [basename(entry, '.mjs')]: join(folder, entry) },
    outdir: folder,
    allowOverwrite: true,
    outExtension: { '.js': '.mjs' },
    chunkNames: `${PREFIX}-part-[hash]`,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    conditions: ['es2015', 'module'],
    // No `paths`, so that the library's entry points resolve to their builds.
    tsconfigRaw: {},
    minify: true,
    legalComments: 'none',
    banner: { js: `/*! Includes Angular, RxJS and Immer: see ${PREFIX}.LICENSE.txt */` },
    define: {
      ngDevMode: 'false',
      ngJitMode: 'false',
      ngServerMode: 'false',
      ngI18nClosureMode: 'false',
      'process.env.NODE_ENV': '"production"',
    },
    plugins: [linker],
    logLevel: 'warning',
  });
} finally {
  await transformer.close();
}
rmSync(join(folder, `${entry}.map`));
writeFileSync(join(folder, `${PREFIX}.LICENSE.txt`), BUNDLED.map(notice).join('\n\n'));
