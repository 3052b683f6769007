// Runs the demo: `liveconfig serve` for the config, the console to change it, and Angular's
// development server for the shop.
import { spawn } from 'node:child_process';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { buildCli } from './build-cli.mjs';
import { buildConsole } from './build-console.mjs';
import { DEMO_CONFIG, openDemoProject } from './demo-project.mjs';
import { ensureInstalled } from './ensure-installed.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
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

/** Starts a server and resolves to the first address that it prints, or to nothing if it ends first. */
function startServer(args, { cwd = root, env, isQuiet } = {}) {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  children.push(child);
  return new Promise((resolve) => {
    createInterface({ input: child.stdout }).on('line', (line) => {
      if (!isQuiet) console.log(line);
      const address = /http:\/\/127\.0\.0\.1:\d+\S*/.exec(stripVTControlCharacters(line));
      if (address) resolve(new URL(address[0]));
    });
    // One server is of no use without the others. Ctrl-C may reach a child before it reaches us.
    child.once('exit', (code, signal) => {
      stop(code ?? (signal === 'SIGINT' ? 0 : 1));
      resolve(undefined);
    });
  });
}

async function start() {
  ensureInstalled();
  const cli = await buildCli();
  console.log('Building the console ...');
  buildConsole();
  const project = openDemoProject(cli);
  process.on('exit', project.close);
  const [configPort, shopPort] = await Promise.all([freePort(4280), freePort(4200)]);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop(0));

  const config = await startServer([
    cli,
    'serve',
    project.liveFile,
    '--allow-writes',
    '--port',
    configPort,
  ]);
  if (isStopping) return;
  const [shop, consolePage] = await Promise.all([
    startServer(['node_modules/@angular/cli/bin/ng.js', 'serve', 'demo', '--port', shopPort], {
      env: { LIVECONFIG_ORIGIN: config.origin },
    }),
    startServer([cli, 'console', '--to', 'demo', '--no-open'], {
      cwd: project.folder,
      env: { XDG_STATE_HOME: project.folder, LIVECONFIG_WEBHOOK: '' },
      isQuiet: true,
    }),
  ]);
  if (isStopping) return;
  console.log(`\nThe demo is at ${shop}`);
  console.log(`Its console is at ${consolePage}`);
  console.log('Flip a flag in the console, publish, and watch the shop change.');
  console.log(`The side panel and ${DEMO_CONFIG} change it too. Ctrl-C stops all.\n`);
}

await start();
