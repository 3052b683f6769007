// Weighs the least code that fetches, caches and reads one flag, here and in four other SDKs.
import { build } from 'esbuild';
import { join } from 'node:path';
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { run } from '../../scripts/run.mjs';
import { binOf, cacheRoot, libraryDist, libraryRoot } from '../../scripts/workspace.mjs';
import { peersRoot, readJson, root } from '../../scripts/workspace.mjs';
import { totalBytes, weighScripts } from '../support/angular-app.mjs';
import { buildApp, isFresh } from './build-app.mjs';
import { judge, printTable } from './measure.mjs';

const PEERS = ['Unleash', 'OpenFeature', 'GrowthBook', 'Firebase'];
const TARGET = 10_000;
const apps = join(root, 'e2e/bench/size-apps');

/** The gzipped bytes of the scripts that load with `main.js`, and of the others. */
function weigh(metafile, folder) {
  const { initial, lazy } = weighScripts(metafile, folder);
  return { initial: totalBytes(initial), lazy: totalBytes(lazy) };
}

function inAngular(name, entry, options) {
  const output = buildApp(name, entry, options);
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

const baseline = ourApp('baseline');
const added = [
  ['ngx-liveconfig, quick start', ourApp('quick-start', [libraryDist])],
  ['ngx-liveconfig/core', sdkApp('liveconfig', [libraryDist])],
];
const bundled = [
  ['ngx-liveconfig/core, with RxJS', await alone('liveconfig')],
  ['ngx-liveconfig/core, without', await alone('liveconfig', ['rxjs'])],
];
for (const name of PEERS) {
  added.push([name, sdkApp(name.toLowerCase())]);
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
