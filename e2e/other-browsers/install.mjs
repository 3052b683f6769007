// Installs Firefox, WebKit and what drives them, unless they are there.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { root } from '../../scripts/workspace.mjs';
import { findProgram, GECKODRIVER_PREFIX } from './find-program.mjs';

const DEBIAN_PACKAGES = {
  'firefox-esr': 'firefox-esr',
  WebKitWebDriver: 'webkit2gtk-driver',
  Xvfb: 'xvfb',
};

function run(command, ...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  execFileSync(command, args, { env, stdio: ['ignore', 'inherit', 'inherit'] });
}

/** WebKit finds its helper programs by fixed paths, so its packages cannot be unpacked elsewhere. */
function installFromDebian(packages) {
  const cure = `On Debian, run as root: apt-get install ${packages.join(' ')}`;
  if (process.getuid?.() !== 0 || spawnSync('apt-get', ['--version']).status !== 0) {
    throw new Error(`The other browsers are not installed. ${cure}`);
  }
  // Lists of its own, since another step may hold the lock on the system's.
  const work = mkdtempSync(join(tmpdir(), 'liveconfig-apt-'));
  mkdirSync(join(work, 'lists/partial'), { recursive: true });
  const options = ['-qq', '-o', `Dir::State::lists=${work}/lists`, '-o', 'DPkg::Lock::Timeout=300'];
  try {
    run('apt-get', ...options, 'update');
    run('apt-get', ...options, 'install', '--no-install-recommends', ...packages);
  } catch (cause) {
    throw new Error(`apt-get could not install the other browsers. ${cure}`, { cause });
  } finally {
    rmSync(work, { recursive: true });
  }
}

/** Debian has no package of it. */
function installGeckodriver() {
  rmSync(GECKODRIVER_PREFIX, { recursive: true, force: true });
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  try {
    run('micromamba', 'create', '-y', '-q', '-p', GECKODRIVER_PREFIX, ...channel, 'geckodriver');
  } catch (cause) {
    const cure = 'Install micromamba, or put geckodriver on the PATH.';
    throw new Error(`geckodriver could not be installed from conda-forge. ${cure}`, { cause });
  }
}

const missing = Object.entries(DEBIAN_PACKAGES).filter(([program]) => !findProgram(program));
if (missing.length > 0) installFromDebian(missing.map(([, name]) => name));
if (!findProgram('geckodriver')) installGeckodriver();
ensureInstalled(join(root, 'e2e/other-browsers'));
