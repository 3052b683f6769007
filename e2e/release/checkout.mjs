import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cacheRoot, root } from '../../scripts/workspace.mjs';

const COMMIT = '336944f7fb7abefd7fc8431408e774a1bdaf06ae';

function checkOut() {
  // Inside the workspace, so that the sources find their packages.
  const folder = join(cacheRoot, `release-${COMMIT.slice(0, 7)}`);
  if (existsSync(folder)) return folder;
  if (spawnSync('git', ['cat-file', '-e', `${COMMIT}^{commit}`], { cwd: root }).status !== 0) {
    throw new Error(
      `These tests need git and the released commit ${COMMIT}. ` +
        'Run them in a clone with history; "git fetch --unshallow" completes a shallow one.',
    );
  }
  mkdirSync(cacheRoot, { recursive: true });
  // Test files may run side by side, and none may see half a checkout.
  const staging = mkdtempSync(`${folder}-`);
  try {
    const input = execFileSync('git', ['archive', COMMIT, 'projects', 'tsconfig.json'], {
      cwd: root,
      maxBuffer: Infinity,
    });
    execFileSync('tar', ['-x', '-f', '-'], { cwd: staging, input });
    renameSync(staging, folder);
  } catch (error) {
    rmSync(staging, { recursive: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

/** The released sources, laid out as the workspace is. */
export const releaseRoot = checkOut();
