import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { binOf, cacheRoot, peersRoot, readJson, root } from '../../scripts/workspace.mjs';

const builds = join(cacheRoot, 'bench');
const lockFiles = [root, peersRoot].map((folder) => join(folder, 'package-lock.json'));

/** Whether `output` was written after the last change to these files and folders. */
export function isFresh(output, inputs) {
  const changedAt = (path) => {
    const stats = statSync(path);
    const inside = stats.isDirectory() ? readdirSync(path) : [];
    return Math.max(stats.mtimeMs, ...inside.map((name) => changedAt(join(path, name))));
  };
  return (
    existsSync(output) &&
    [...inputs, ...lockFiles].every((input) => changedAt(input) < changedAt(output))
  );
}

/**
 * Builds an Angular app for production, as the size budgets do, unless its last build is newer than
 * `entry`'s folder and `inputs`. Without `paths` it gets the built library. Returns the output folder.
 */
export async function buildApp(name, entry, { inputs = [], paths = {} } = {}) {
  const folder = join(builds, name);
  const output = join(folder, 'out');
  // This file is written as a build begins, so an edit during the build counts.
  const isCurrent = isFresh(join(folder, 'angular.json'), [dirname(entry), ...inputs]);
  if (isCurrent && existsSync(join(output, 'stats.json'))) return output;

  ensureInstalled(peersRoot);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  // The copy finds the peers here, and every other package further up.
  symlinkSync(join(peersRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
  cpSync(dirname(entry), folder, { recursive: true });
  const write = (file, json) => writeFileSync(join(folder, file), JSON.stringify(json));
  write('tsconfig.json', {
    compilerOptions: { ...readJson(root, 'tsconfig.json').compilerOptions, paths, types: [] },
    files: [basename(entry)],
  });
  const options = {
    browser: basename(entry),
    tsConfig: 'tsconfig.json',
    index: false,
    outputPath: 'out',
    optimization: true,
    statsJson: true,
  };
  const architect = { build: { builder: '@angular/build:application', options } };
  write('angular.json', {
    version: 1,
    cli: { analytics: false, cache: { environment: 'all', path: `../.cache/${name}` } },
    projects: { app: { projectType: 'application', root: '', architect } },
  });
  await promisify(execFile)(process.execPath, [binOf('@angular/cli', 'ng'), 'build'], {
    cwd: folder,
  });
  return output;
}
