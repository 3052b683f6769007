import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.mjs';
import { binOf, root } from './workspace.mjs';

const INPUTS = ['angular.json', 'package-lock.json', 'tsconfig.json', 'projects/ngx-liveconfig'];

/** @type {(path: string) => string[]} */
function filesUnder(path) {
  return statSync(path).isDirectory()
    ? readdirSync(path).flatMap((name) => filesUnder(join(path, name)))
    : [path];
}

/** @param {string} app */
function hashInputs(app) {
  const hash = createHash('sha256');
  for (const file of [...INPUTS, app].flatMap((path) => filesUnder(join(root, path)))) {
    if (!file.endsWith('.spec.ts')) hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

/**
 * Runs `ng build` with `args`, unless `output` was built from the same library and the same files
 * in the folder `app`.
 * @param {string} app
 * @param {string} output
 * @param {string[]} args
 */
export function buildOnce(app, output, args) {
  const stamp = join(output, 'inputs.sha256');
  const hash = hashInputs(app);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  // Only warnings show. Callers of `npm pack` read the tarball's name from standard output.
  run(process.execPath, [binOf('@angular/cli', 'ng'), 'build', ...args], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  writeFileSync(stamp, hash);
}
