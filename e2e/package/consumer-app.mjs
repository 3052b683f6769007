import { spawn } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from '../../scripts/run.mjs';
import { binOf, readJson, root } from '../../scripts/workspace.mjs';

const NPM_INSTALL = ['install', '--no-audit', '--no-fund'];

/**
 * For each major of Angular, the CLI that makes its apps, and a Node if ours may be too old. An app
 * that `isOldest` gets the lowest Angular and TypeScript that its manifest allows.
 */
const TOOLCHAINS = {
  19: { cli: '19.0.0', isOldest: true },
  20: { cli: '20.0.0', isOldest: true },
  // A CLI that is a patch ahead of @angular/build writes apps that cannot be installed.
  21: { cli: readJson(root, 'node_modules/@angular/build/package.json').version },
  22: { cli: '22.3.1', node: '24' },
};

export const ANGULAR_VERSIONS = Object.keys(TOOLCHAINS);

/**
 * Makes an app with `ng new` inside the folder `scratch`, and returns its folder with functions
 * that act in it as its developer would. Its packages arrive with the first `install()`.
 */
export function createConsumerApp(scratch, { angular = '21', flags = [] } = {}) {
  if (!Object.hasOwn(TOOLCHAINS, angular)) {
    throw new Error(`Angular "${angular}" is not one of ${ANGULAR_VERSIONS.join(', ')}.`);
  }
  const { node, ng } = installToolchain(join(scratch, 'toolchain'), TOOLCHAINS[angular]);
  const env = userEnvironment(node);
  const defaults = ['--defaults', '--minimal', '--skip-git', '--skip-install'];
  run(node, [ng, 'new', 'consumer', ...defaults, ...flags], { cwd: scratch, env });

  const folder = join(scratch, 'consumer');
  if (TOOLCHAINS[angular].isOldest) {
    const manifest = join(folder, 'package.json');
    const range = /("(?:@angular[^"]*|typescript)": ")[\^~]/g;
    writeFileSync(manifest, readFileSync(manifest, 'utf8').replace(range, '$1'));
  }
  const inApp = (command, args) => run(command, args, { cwd: folder, env });
  return {
    folder,
    output: join(folder, 'dist', 'consumer', 'browser'),
    install: (...specs) => inApp('npm', [...NPM_INSTALL, ...specs]),
    npm: (...args) => inApp('npm', args),
    /** Runs an installed command, and never downloads one of that name. */
    exec: (...args) => inApp('npm', ['exec', '--no', '--offline', '--', ...args]),
    /** Runs the app's own CLI, and returns its warnings too. */
    ng: (...args) =>
      run(node, [binOf('@angular/cli', 'ng', folder), ...args], {
        cwd: folder,
        env,
        withStderr: true,
      }),
    /** Starts a program with the app's Node, and does not wait for it. */
    start: (args, more) =>
      spawn(node, args, {
        cwd: folder,
        env: { ...env, ...more },
        stdio: ['ignore', 'pipe', 'inherit'],
      }),
    node: (...args) => inApp(node, args),
    read: (file) => readFileSync(join(folder, file), 'utf8'),
    write: (file, text) => writeFileSync(join(folder, file), text),
  };
}

/**
 * What to hand `npm install` to get this package as a `tarball` or from `git`. Both come from a
 * copy of the working tree, so they hold uncommitted changes but nothing built or installed.
 */
export function packageSpec(scratch, from) {
  if (!['tarball', 'git'].includes(from)) throw new Error(`"${from}" is not tarball or git.`);
  const copy = join(scratch, 'repository');
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const file of run('git', listing, { cwd: root }).split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
  }

  const options = { cwd: copy, env: userEnvironment() };
  if (from === 'tarball') return join(copy, run('npm', ['pack'], options).trim().split('\n').pop());

  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '--message=Snapshot']]) {
    run('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], options);
  }
  return `git+${pathToFileURL(copy).href}`;
}

// The workspace's own CLI cannot stand in: it refuses `ng new` wherever it is run from.
function installToolchain(folder, { cli, node }) {
  const platform = `${process.platform.replace('win32', 'win')}-${process.arch}`;
  const nodePackage = platform === 'darwin-arm64' ? `node-bin-${platform}` : `node-${platform}`;
  const packages = [`@angular/cli@${cli}`, ...(node ? [`${nodePackage}@${node}`] : [])];
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  run('npm', [...NPM_INSTALL, ...packages], { cwd: folder, env: userEnvironment() });
  return {
    node: node ? binOf(nodePackage, 'node', folder) : process.execPath,
    ng: binOf('@angular/cli', 'ng', folder),
  };
}

// `npm run` puts this workspace's commands on PATH, where they could hide one missing from the app.
function userEnvironment(node = process.execPath) {
  const path = process.env.PATH.split(delimiter).filter((entry) => !entry.startsWith(root));
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(path|node_test_context|npm_config_local_prefix)$/i.test(name),
  );
  return {
    ...Object.fromEntries(inherited),
    PATH: [dirname(node), ...path].join(delimiter),
    NG_CLI_ANALYTICS: 'false',
  };
}
