import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { run } from '../../scripts/run.mjs';
import { binOf, readJson, root } from '../../scripts/workspace.mjs';

/**
 * Builds the file `main` of a folder for production, into `out`. Without `paths`, the library
 * resolves through the root manifest to its build.
 * @param {string} folder
 * @param {string} main
 * @param {{ cache?: string, paths?: Record<string, string[]>, sourceMap?: object }} [options]
 */
export function buildAngularApp(folder, main, { cache = '../.cache', paths = {}, sourceMap } = {}) {
  const tsconfig = {
    compilerOptions: { ...readJson(root, 'tsconfig.json').compilerOptions, paths, types: [] },
    files: [main],
  };
  const options = {
    browser: main,
    tsConfig: 'tsconfig.json',
    index: false,
    outputPath: 'out',
    optimization: true,
    statsJson: true,
    sourceMap,
  };
  const architect = { build: { builder: '@angular/build:application', options } };
  const workspace = {
    version: 1,
    cli: { analytics: false, cache: { environment: 'all', path: cache } },
    projects: { app: { projectType: 'application', root: '', architect } },
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
  writeFileSync(join(folder, 'angular.json'), JSON.stringify(workspace));
  run(process.execPath, [binOf('@angular/cli', 'ng'), 'build'], { cwd: folder });
}

/**
 * The scripts of a build with their gzipped bytes: those that load with `main.js`, and the others.
 * @param {import('esbuild').Metafile} metafile
 * @param {string} folder
 */
export function weighScripts({ outputs }, folder) {
  const scripts = Object.entries(outputs)
    .filter(([path]) => path.endsWith('.js'))
    .map(([path, { imports, entryPoint }]) => {
      const file = basename(path);
      const bytes = gzipSync(readFileSync(join(folder, file)), { level: 9 }).length;
      return { file, name: entryPoint ?? file, bytes, imports };
    });
  const initial = new Set(['main.js']);
  for (const name of initial) {
    for (const { kind, path } of scripts.find(({ file }) => file === name)?.imports ?? []) {
      if (kind === 'import-statement') initial.add(basename(path));
    }
  }
  return {
    initial: scripts.filter(({ file }) => initial.has(file)),
    lazy: scripts.filter(({ file }) => !initial.has(file)),
  };
}

/** @param {{ bytes: number }[]} scripts */
export const totalBytes = (scripts) => scripts.reduce((total, { bytes }) => total + bytes, 0);
