import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { cacheRoot } from '../../scripts/workspace.mjs';
import { listen } from '../support/servers.mjs';

/** The system's nginx, or else Debian's package unpacked into `.cache`, which starts no service. */
function ensureNginx() {
  const folder = join(cacheRoot, 'nginx');
  const unpacked = join(folder, 'usr/sbin/nginx');
  const found = ['nginx', '/usr/sbin/nginx', unpacked].find(
    (command) => spawnSync(command, ['-v']).status === 0,
  );
  if (found) return found;

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder, stdio: 'pipe' });
  try {
    if (spawnSync('apt-get', ['download', 'nginx'], { cwd: folder }).status !== 0) {
      run('apt-get', 'update');
      run('apt-get', 'download', 'nginx');
    }
    run('dpkg-deb', '--extract', readdirSync(folder)[0], '.');
    run(unpacked, '-v');
  } catch (cause) {
    throw new Error('nginx is missing, and apt-get could not get it. Install it.', { cause });
  }
  return unpacked;
}

/** Runs nginx on loopback, with all of its files in `prefix` and `directives` in its one server. */
export async function startNginx(prefix, directives) {
  const command = ensureNginx();
  // nginx cannot take a free port by itself.
  const { port, origin, server } = await listen();
  await once(server.close(), 'close');
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  writeFileSync(
    join(prefix, 'nginx.conf'),
    `daemon off;
    master_process off;
    pid nginx.pid;
    events {}
    http {
      ${temporary.map((kind) => `${kind}_temp_path ${kind};`).join('\n')}
      log_format brief '$request_method $status $body_bytes_sent $bytes_sent';
      access_log access.log brief;
      server {
        listen 127.0.0.1:${port};
        ${directives}
      }
    }`,
  );
  const child = spawn(command, ['-p', prefix, '-c', 'nginx.conf', '-e', 'stderr'], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const exited = once(child, 'exit');
  // It writes this file once it is listening.
  while (!existsSync(join(prefix, 'nginx.pid'))) {
    if (child.exitCode !== null) throw new Error(`nginx ended with code ${child.exitCode}.`);
    await setTimeout(20);
  }
  return {
    origin,
    version: spawnSync(command, ['-v'], { encoding: 'utf8' }).stderr.trim(),
    requests: () =>
      [...readFileSync(join(prefix, 'access.log'), 'utf8').matchAll(/(\w+ \d+) (\d+) (\d+)/g)].map(
        ([, line, body, total]) => ({ line, bodyBytes: +body, totalBytes: +total }),
      ),
    stop: () => (child.kill(), exited),
  };
}
