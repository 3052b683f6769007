import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** @type {string[]} */
const folders = [];
process.on('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/**
 * An empty folder that lasts as long as this process. Code that has to find the workspace's
 * packages needs `cacheRoot` as its `parent`.
 * @param {string} name
 */
export function tempFolder(name, parent = tmpdir()) {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, `liveconfig-${name}-`));
  folders.push(folder);
  return folder;
}
