import { spawnSync, SpawnSyncReturns } from 'node:child_process';
import { copyFileSync, mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CLI, ROOT } from '../../../../e2e/support/paths';
import { expect, test } from '../../test-support/cli-test';

const FILES = {
  'app/config.json': { size: 1 },
  'app/keys.ts': `export const size: object = { name: 'size', decode: Number };`,
};

/** Runs a copy of the command, which cannot see the packages of this workspace. */
function check(folder: string, ...args: string[]): SpawnSyncReturns<string> {
  const copy = join(folder, 'liveconfig.mjs');
  copyFileSync(CLI, copy);
  return spawnSync(process.execPath, [copy, 'check', 'app/config.json', ...args], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, NODE_PATH: '' },
  });
}

function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}

for (const route of [
  ['@angular/build'],
  ['@angular-devkit/build-angular', '@angular/build'],
  ['ng-packagr'],
  [],
]) {
  test(`finds esbuild in a strict layout, through ${route[0] ?? 'the app'}`, ({ cli, folder }) => {
    cli.save(FILES);
    // As pnpm has it, each package sees only its own dependencies.
    let visible = 'app/node_modules';
    for (const [index, name] of route.entries()) {
      const own = `store/${index}/node_modules`;
      cli.save({ [`${own}/${name}/package.json`]: { name } });
      link(join(folder, own, name), join(folder, visible, name));
      visible = own;
    }
    link(realpathSync(join(ROOT, 'node_modules/esbuild')), join(folder, visible, 'esbuild'));

    const { status, stderr } = check(folder, '--keys', 'app/keys.ts', '--strict');
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  });
}

test('without esbuild, only --keys fails, and says what to install', ({ cli, folder }) => {
  cli.save(FILES);
  expect(check(folder).status).toBe(0);

  const { status, stderr } = check(folder, '--keys', 'app/keys.ts');
  expect(status).toBe(2);
  expect(stderr).toContain('npm install --save-dev esbuild');
});
