import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { cacheRoot, readJson, root } from '../../scripts/workspace.mjs';
import { buildAngularApp, totalBytes, weighScripts } from '../support/angular-app.mjs';

/**
 * Builds an app for production, by default `size-apps/NAME.ts`. Returns the gzipped bytes of its
 * initial scripts and of each lazy chunk, the minified bytes that each source file has in the
 * initial scripts, and the packages and entry points that have bytes in any script.
 */
export function measureApp(
  name,
  main = readFileSync(join(root, `e2e/package/size-apps/${name}.ts`)),
) {
  const folder = join(cacheRoot, 'size', name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'main.ts'), main);
  const page = 'typical-page.ts';
  copyFileSync(join(root, 'e2e/package/size-apps', page), join(folder, page));
  buildAngularApp(folder, 'main.ts', { sourceMap: { scripts: true, vendor: true, hidden: true } });

  const stats = readJson(folder, 'out', 'stats.json');
  const scripts = join(folder, 'out', 'browser');
  const { initial, lazy } = weighScripts(stats, scripts);
  return {
    initial: totalBytes(initial),
    lazy,
    sources: bytesBySource(initial.map(({ file }) => join(scripts, file))),
    packages: new Set(
      Object.values(stats.outputs)
        .flatMap(({ inputs = {} }) => Object.entries(inputs))
        .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
        .map(
          ([path]) =>
            path.match(/.*(?:node_modules|liveconfig\/fesm2022)\/((?:@[^/]+\/)?[^/.]+)/)?.[1],
        ),
    ),
  };
}

function bytesBySource(files) {
  const bytes = new Map();
  for (const file of files) {
    const map = new SourceMap(readJson(`${file}.map`));
    for (const [row, line] of readFileSync(file, 'utf8').split('\n').entries()) {
      for (let column = 0; column < line.length; column++) {
        const source = map.findEntry(row, column).originalSource ?? '(bundler)';
        bytes.set(source, (bytes.get(source) ?? 0) + 1);
      }
    }
  }
  return bytes;
}
