// This runs before anything is installed, so it may import only Node's own modules.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const workspace = fileURLToPath(new URL('..', import.meta.url));

/** Runs `npm ci` when packages are missing or the lock file has changed since they were installed. */
export function ensureInstalled(root = workspace) {
  const lock = readFileSync(join(root, 'package-lock.json'), 'utf8');
  if (isInstalled(root, JSON.parse(lock))) return;

  console.error('Installing packages with npm ci ...');
  // Without --ignore-scripts, npm would run `prepare` and build the whole package first.
  const { status, error } = spawnSync(
    'npm ci --ignore-scripts --include=dev --no-dry-run --no-audit --no-fund',
    {
      cwd: root,
      stdio: ['ignore', process.stderr, process.stderr],
      shell: true,
    },
  );
  if (status !== 0) throw new Error('npm ci failed. Its output is above.', { cause: error });
}

/**
 * Comparing versions, not a stamp of our own, also accepts a plain `npm install`.
 * @param {string} root
 * @param {{ packages: Record<string, { version?: string, optional?: boolean, link?: boolean }> }} lock
 */
function isInstalled(root, lock) {
  return Object.entries(lock.packages).every(([path, { version, optional, link }]) => {
    if (path === '' || link) return true;
    const manifest = join(root, path, 'package.json');
    if (!existsSync(manifest)) return optional === true;
    return JSON.parse(readFileSync(manifest, 'utf8')).version === version;
  });
}
