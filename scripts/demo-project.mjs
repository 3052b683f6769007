import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, unwatchFile, watchFile, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './workspace.mjs';

export const DEMO_CONFIG = 'projects/demo/config.json';

/**
 * A target named "demo" in a temporary folder, so that the console leaves the repository as it is.
 * The demo's config file is published there now, and again whenever it is saved.
 */
export function openDemoProject(cli) {
  const folder = mkdtempSync(join(tmpdir(), 'liveconfig-demo-'));
  const file = join(root, DEMO_CONFIG);
  const project = {
    keys: join(root, 'projects/demo/src/app/config/keys.ts'),
    targets: { demo: 'site' },
  };
  writeFileSync(join(folder, 'liveconfig.json'), JSON.stringify(project));

  // By its folder and without the keys, so that a wrong value can be tried out on the shop.
  const publish = (reason) =>
    spawnSync(
      process.execPath,
      [cli, 'publish', file, '--to', join(folder, 'site'), '--yes', '--force', '-m', reason],
      {
        cwd: root,
        env: { ...process.env, LIVECONFIG_WEBHOOK: '' },
        stdio: ['ignore', 'ignore', 'inherit'],
      },
    ).status === 0;
  const close = () => {
    unwatchFile(file);
    rmSync(folder, { recursive: true, force: true });
  };
  if (!publish(`Start from ${DEMO_CONFIG}`)) {
    close();
    process.exit(1);
  }
  watchFile(file, { interval: 100, persistent: false }, () => publish(`Save ${DEMO_CONFIG}`));
  return { folder, liveFile: join(folder, 'site/config.json'), close };
}
