import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './workspace.mjs';

const INPUTS = ['angular.json', 'package-lock.json', 'tsconfig.json', 'projects/ngx-liveconfig'];

function filesUnder(path) {
  return statSync(path).isDirectory()
    ? readdirSync(path).flatMap((name) => filesUnder(join(path, name)))
    : [path];
}

/** A hash of all that the build of the app in a folder depends on. */
export function hashInputs(app) {
  const hash = createHash('sha256');
  for (const file of [...INPUTS, app].flatMap((path) => filesUnder(join(root, path)))) {
    if (!file.endsWith('.spec.ts')) hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}
