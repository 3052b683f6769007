// Usage: node e2e/unleash/serve.mjs
// Runs Unleash on an empty PostgreSQL until it is interrupted or its parent ends, and installs both
// if need be. A parent that forks it gets the address and tokens. It may send "kill", "start" or
// "list", and is answered with the ids of the processes that then run.
import { fork, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { findPostgres } from './find-postgres.mjs';

const NOBODY = 65534;

const here = fileURLToPath(new URL('.', import.meta.url));
const adminToken = `*:*.${randomUUID()}`;
const frontendToken = `default:development.${randomUUID()}`;
// PostgreSQL refuses to run as root.
const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
/** Each running child, and the signal that ends it at once. */
const running = new Map();
let folder, unleash, stopping;
let port = 0;

/** Starts a child that `stop` will end. */
function own(start, signal) {
  if (stopping) throw new Error('Interrupted.');
  const child = start();
  if (child.pid) running.set(child, signal);
  return child.on('exit', () => running.delete(child));
}

async function end(child) {
  if (!running.has(child)) return;
  child.kill(running.get(child));
  await once(child, 'exit');
}

function stop(error) {
  stopping ??= (async () => {
    if (error) console.error(error);
    for (const child of [...running.keys()].reverse()) await end(child);
    if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    process.exit(error ? 1 : 0);
  })();
}

/** It has no port, only a socket in the folder, which no other user can open. */
async function startPostgres() {
  const { bin, env } = findPostgres(folder, user);
  const data = join(folder, 'data');
  const options = { ...user, env, cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] };
  const run = (command, args) =>
    own(() => spawn(join(bin, command), ['-D', data, ...args], options), 'SIGQUIT');

  const setUp = [
    '--username=unleash',
    '--auth=trust',
    '--encoding=UTF8',
    '--no-locale',
    '--no-sync',
  ];
  const [code] = await once(run('initdb', setUp), 'exit');
  if (code !== 0) throw new Error('initdb failed. Its output is above.');

  const settings = ['listen_addresses=', 'fsync=off', 'jit=off', 'log_min_messages=fatal'];
  const server = run('postgres', ['-k', folder, ...settings.map((setting) => `--${setting}`)]);
  const pidFile = join(data, 'postmaster.pid');
  while (!existsSync(pidFile) || !/^ready/m.test(readFileSync(pidFile, 'utf8'))) {
    if (!running.has(server)) throw new Error('PostgreSQL ended. Its output is above.');
    await setTimeout(50);
  }
}

async function startUnleash() {
  // Nothing is inherited: a developer's DATABASE_URL would point Unleash at their database.
  const env = {
    NODE_ENV: 'production',
    CHECK_VERSION: 'false',
    SEND_TELEMETRY: 'false',
    INIT_ADMIN_API_TOKENS: adminToken,
    INIT_FRONTEND_API_TOKENS: frontendToken,
  };
  const options = {
    env,
    cwd: folder,
    execArgv: ['--no-deprecation'],
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  };
  unleash = own(() => fork(join(here, 'unleash-process.mjs'), [folder, port], options), 'SIGKILL');
  port = await new Promise((resolve, reject) => {
    unleash.once('message', resolve);
    unleash.once('exit', () => reject(new Error('Unleash ended. Its output is above.')));
  });
}

for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) process.on(event, () => stop());
process.on('uncaughtException', stop);
process.on('message', async (command) => {
  if (command === 'kill') await end(unleash);
  if (command === 'start') await startUnleash();
  process.send([...running.keys()].map(({ pid }) => pid));
});

ensureInstalled(here);
// Not TMPDIR, which may be closed to the database's user, or too long for a socket's path.
folder = mkdtempSync('/tmp/liveconfig-unleash-');
if (user) chownSync(folder, user.uid, user.gid);
await startPostgres();
await startUnleash();

const address = { origin: `http://127.0.0.1:${port}`, adminToken, frontendToken, folder };
if (process.send) process.send(address);
else console.log(address);
