// Weighs the least code that fetches, caches and reads one flag, here and in four other SDKs.
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { run } from '../../scripts/run.mjs';
import { binOf, cacheRoot, libraryDist, libraryRoot } from '../../scripts/workspace.mjs';
import { peersRoot, readJson, root } from '../../scripts/workspace.mjs';
import { buildApp, isFresh } from './build-app.mjs';
import { judge, printTable } from './measure.mjs';

const PEERS = ['Unleash', 'OpenFeature', 'GrowthBook', 'Firebase'];
const TARGET = 10_000;
const apps = join(root, 'e2e/bench/size-apps');

/** The gzipped bytes of the scripts that load with `main.js`, and of the others. */
function weigh({ outputs }, folder) {
  const scripts = new Map(
    Object.entries(outputs)
      .filter(([path]) => path.endsWith('.js'))
      .map(([path, { imports }]) => [basename(path), imports]),
  );
  const initial = new Set(['main.js']);
  for (const file of initial) {
    for (const { kind, path, external } of scripts.get(file)) {
      if (kind === 'import-statement' && !external) initial.add(basename(path));
    }
  }
  const sizes = { initial: 0, lazy: 0 };
  for (const file of scripts.keys()) {
    const { length } = gzipSync(readFileSync(join(folder, file)), { level: 9 });
    sizes[initial.has(file) ? 'initial' : 'lazy'] += length;
  }
  return sizes;
}

async function inAngular(name, entry, options) {
  const output = await buildApp(name, entry, options);
  return weigh(readJson(output, 'stats.json'), join(output, 'browser'));
}

const ourApp = (name, inputs) =>
  inAngular(name, join(root, 'e2e/package/size-apps', `${name}.ts`), { inputs });
const sdkApp = (sdk, inputs) =>
  inAngular(sdk, join(apps, 'main.ts'), { inputs, paths: { sdk: [`./${sdk}.ts`] } });

async function alone(sdk, external = []) {
  const outdir = join(cacheRoot, 'bench', `${sdk}-alone`);
  const { metafile } = await build({
    entryPoints: { main: join(apps, `${sdk}.ts`) },
    // Without the workspace's `paths`, the library resolves to its build.
    tsconfigRaw: {},
    nodePaths: [join(peersRoot, 'node_modules')],
    // The workspace has a copy too, and a bundle with both would count the SDK twice.
    alias: {
      '@openfeature/web-sdk': join(
        peersRoot,
        'node_modules/@openfeature/web-sdk/dist/esm/index.js',
      ),
    },
    define: { ngDevMode: 'false', 'process.env.NODE_ENV': '"production"' },
    // As in an Angular build, which takes RxJS without the helpers for ES5.
    conditions: ['es2015', 'module'],
    target: 'es2022',
    format: 'esm',
    bundle: true,
    splitting: true,
    minify: true,
    legalComments: 'none',
    metafile: true,
    external,
    outdir,
  });
  return weigh(metafile, outdir);
}

ensureInstalled(peersRoot);
if (!isFresh(join(libraryDist, 'package.json'), [libraryRoot])) {
  run(process.execPath, [binOf('@angular/cli', 'ng'), 'build', 'ngx-liveconfig'], { cwd: root });
  run(process.execPath, ['scripts/build-devtools.mjs'], { cwd: root });
}

const baseline = await ourApp('baseline');
const added = [
  ['ngx-liveconfig, quick start', await ourApp('quick-start', [libraryDist])],
  ['ngx-liveconfig/core', await sdkApp('liveconfig', [libraryDist])],
];
const bundled = [
  ['ngx-liveconfig/core, with RxJS', await alone('liveconfig')],
  ['ngx-liveconfig/core, without', await alone('liveconfig', ['rxjs'])],
];
for (const name of PEERS) {
  added.push([name, await sdkApp(name.toLowerCase())]);
  bundled.push([name, await alone(name.toLowerCase())]);
}

function print(title, rows, base = 0) {
  console.log(title);
  const cells = rows.map(([name, { initial, lazy }]) => [name, initial - base, lazy]);
  printTable([['', 'initial', 'lazy'], ...cells]);
}
print('Gzipped bytes added to an Angular app that has the router', added, baseline.initial);
print('Gzipped bytes without Angular, by esbuild', bundled);
const quickStart = added[0][1].initial - baseline.initial;
judge(`the quick start adds at most ${TARGET}`, quickStart <= TARGET, quickStart);
