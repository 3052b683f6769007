// Runs the demo: `liveconfig serve` for the config, and Angular's development server for the shop.
import { spawn } from 'node:child_process';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { buildCli } from './build-cli.mjs';
import { ensureInstalled } from './ensure-installed.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const CONFIG_FILE = 'projects/demo/config.json';
const children = [];
let isStopping = false;

/** The usual port if it is free, else any free one. */
function freePort(usual) {
  return new Promise((resolve, reject) => {
    const probe = createServer();
    probe.once('error', (error) => (usual ? resolve(freePort(0)) : reject(error)));
    probe.listen(usual, '127.0.0.1', () => {
      const { port } = probe.address();
      probe.close(() => resolve(String(port)));
    });
  });
}

function stop(exitCode) {
  if (isStopping) return;
  isStopping = true;
  process.exitCode = exitCode;
  for (const child of children) child.kill();
}

/** Starts a server and resolves to the first origin that it prints, or to nothing if it ends first. */
function startServer(args, env) {
  const child = spawn(process.execPath, args, {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  children.push(child);
  return new Promise((resolve) => {
    createInterface({ input: child.stdout }).on('line', (line) => {
      console.log(line);
      const origin = /http:\/\/127\.0\.0\.1:\d+/.exec(stripVTControlCharacters(line));
      if (origin) resolve(origin[0]);
    });
    // One server is of no use without the other. Ctrl-C may reach a child before it reaches us.
    child.once('exit', (code, signal) => {
      stop(code ?? (signal === 'SIGINT' ? 0 : 1));
      resolve(undefined);
    });
  });
}

async function start() {
  ensureInstalled();
  const cli = await buildCli();
  const [configPort, shopPort] = await Promise.all([freePort(4280), freePort(4200)]);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop(0));

  const config = await startServer([
    cli,
    'serve',
    CONFIG_FILE,
    '--allow-writes',
    '--port',
    configPort,
  ]);
  if (isStopping) return;
  const shop = await startServer(
    ['node_modules/@angular/cli/bin/ng.js', 'serve', 'demo', '--port', shopPort],
    { LIVECONFIG_ORIGIN: config },
  );
  if (isStopping) return;
  console.log(`\nThe demo is at ${shop}/`);
  console.log(`Change its config in the side panel or in ${CONFIG_FILE}. Ctrl-C stops it.\n`);
}

await start();
