import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { cacheRoot, peersRoot, root } from '../../scripts/workspace.mjs';
import { buildAngularApp } from '../support/angular-app.mjs';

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
export function buildApp(name, entry, { inputs = [], paths = {} } = {}) {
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
  buildAngularApp(folder, basename(entry), { paths, cache: `../.cache/${name}` });
  return output;
}
