import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { run } from '../../scripts/run.mjs';
import { binOf, cacheRoot, readJson, root } from '../../scripts/workspace.mjs';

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
  build(main, folder);

  const { outputs } = readJson(folder, 'out', 'stats.json');
  const initial = new Set(['main.js']);
  for (const file of initial) {
    for (const { kind, path } of outputs[file].imports) {
      if (kind === 'import-statement') initial.add(path);
    }
  }

  const scripts = join(folder, 'out', 'browser');
  const gzipped = (file) => gzipSync(readFileSync(join(scripts, file)), { level: 9 }).length;
  return {
    initial: [...initial].reduce((total, file) => total + gzipped(file), 0),
    lazy: Object.keys(outputs)
      .filter((file) => file.endsWith('.js') && !initial.has(file))
      .map((file) => ({ file, name: outputs[file].entryPoint ?? file, bytes: gzipped(file) })),
    sources: bytesBySource([...initial].map((file) => join(scripts, file))),
    packages: new Set(
      Object.values(outputs)
        .flatMap(({ inputs = {} }) => Object.entries(inputs))
        .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
        .map(
          ([path]) =>
            path.match(/.*(?:node_modules|liveconfig\/fesm2022)\/((?:@[^/]+\/)?[^/.]+)/)?.[1],
        ),
    ),
  };
}

// This tsconfig has no `paths`, so the library resolves through the root manifest to its build.
function build(main, folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'main.ts'), main);
  const page = 'typical-page.ts';
  copyFileSync(join(root, 'e2e/package/size-apps', page), join(folder, page));
  const write = (file, json) => writeFileSync(join(folder, file), JSON.stringify(json));
  write('tsconfig.json', {
    compilerOptions: { ...readJson(root, 'tsconfig.json').compilerOptions, paths: {}, types: [] },
    files: ['main.ts'],
  });
  const options = {
    browser: 'main.ts',
    tsConfig: 'tsconfig.json',
    index: false,
    outputPath: 'out',
    optimization: true,
    statsJson: true,
    sourceMap: { scripts: true, vendor: true, hidden: true },
  };
  const architect = { build: { builder: '@angular/build:application', options } };
  write('angular.json', {
    version: 1,
    cli: { analytics: false, cache: { environment: 'all', path: '../.cache' } },
    projects: { app: { projectType: 'application', root: '', architect } },
  });
  run(process.execPath, [binOf('@angular/cli', 'ng'), 'build'], { cwd: folder });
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
