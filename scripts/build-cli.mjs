import { chmodSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** @param {string} path */
const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** @param {string} folder */
const readManifest = (folder) =>
  JSON.parse(readFileSync(fromRoot(`${folder}/package.json`), 'utf8'));

/**
 * The licence of each package that has code in the bundle.
 * @param {import('esbuild').Metafile} metafile
 */
function noticesFor({ inputs }) {
  const folders = Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  return [...new Set(folders)].sort().map((folder) => {
    const { name, version } = readManifest(folder);
    const file = readdirSync(fromRoot(folder)).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} is bundled into the command but has no licence file.`);
    return `${name} ${version}\n\n${readFileSync(fromRoot(`${folder}/${file}`), 'utf8').trim()}\n`;
  });
}

/** Bundles the `liveconfig` command, and resolves to the path of the bundle. */
export async function buildCli() {
  // Loaded late, so that a script may import this one before the packages are installed.
  const { build } = await import('esbuild');
  const outfile = fromRoot('dist/cli/liveconfig.mjs');
  const { metafile } = await build({
    absWorkingDir: fromRoot(''),
    entryPoints: ['projects/cli/src/main.ts'],
    tsconfig: 'projects/cli/tsconfig.json',
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    // This loads only on need. The rest is bundled, since Node is slow to start on the hundreds
    // of files of RxJS and zod.
    external: ['re2js'],
    // A package's main file may be UMD, whose imports a bundler cannot follow.
    mainFields: ['module', 'main'],
    // For Node, RxJS offers only CommonJS, of which nothing can be left out.
    alias: { rxjs: fromRoot('node_modules/rxjs/dist/esm/index.js') },
    metafile: true,
    banner: { js: '#!/usr/bin/env node' },
    logLevel: 'warning',
  });
  chmodSync(outfile, 0o755);
  const notices = noticesFor(metafile).join(`\n${'-'.repeat(80)}\n\n`);
  writeFileSync(fromRoot('dist/cli/THIRD-PARTY-NOTICES.txt'), notices);
  return outfile;
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  await buildCli();
}
