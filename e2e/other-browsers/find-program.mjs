import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { cacheRoot } from '../../scripts/workspace.mjs';

export const GECKODRIVER_PREFIX = join(cacheRoot, 'geckodriver');

/**
 * The path of a program: on the PATH, in `.cache`, or in Debian's folder for WebKit.
 * @param {string} name
 */
export function findProgram(name) {
  const libraries = existsSync('/usr/lib') ? readdirSync('/usr/lib') : [];
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter),
    join(GECKODRIVER_PREFIX, 'bin'),
    ...libraries.map((architecture) => join('/usr/lib', architecture, 'webkit2gtk-4.1')),
  ];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}
