import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const libraryRoot = join(root, 'projects', 'ngx-liveconfig');
export const libraryDist = join(root, 'dist', 'ngx-liveconfig');
export const peersRoot = join(root, 'e2e', 'peers');
export const cacheRoot = join(root, '.cache');

/** @param {string[]} path */
export function readJson(...path) {
  return JSON.parse(readFileSync(join(...path), 'utf8'));
}

/**
 * The script behind a package's command. Running it with Node needs no shell on any platform.
 * @param {string} packageName
 */
export function binOf(packageName, command = packageName, from = root) {
  const folder = join(from, 'node_modules', packageName);
  const { bin } = readJson(folder, 'package.json');
  return join(folder, typeof bin === 'string' ? bin : bin[command]);
}

/** The library's entry points: `src`, and each folder that has an `ng-package.json`. */
export function entryPoints() {
  const secondary = readdirSync(libraryRoot).filter((folder) =>
    existsSync(join(libraryRoot, folder, 'ng-package.json')),
  );
  return ['src', ...secondary].map((folder) => {
    const name = folder === 'src' ? 'ngx-liveconfig' : `ngx-liveconfig/${folder}`;
    return { folder, name, bundle: name.replace('/', '-') };
  });
}

/** Those that apps may import. */
export function publicEntryPoints() {
  return entryPoints().filter(
    ({ folder }) => !['internal', 'gate-page', 'gate-panel'].includes(folder),
  );
}

/** Folders of the entry points that must run without Angular. */
export const frameworkFree = [
  'internal',
  'core',
  'targeting',
  'backends',
  'firebase',
  'open-feature',
];
