/* global bench */
import { chromium } from '@playwright/test';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { findChrome } from '../../scripts/chrome/find-chrome.mjs';
import { cacheRoot, libraryRoot, root } from '../../scripts/workspace.mjs';
import { buildApp } from './build-app.mjs';

const PAGE = '<!doctype html><body><script type="module" src="/main.js"></script>';
// An isolated page has a clock of 5 µs instead of 100.
const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

async function readScripts() {
  const output = await buildApp('app', join(root, 'e2e/bench/app/main.ts'), {
    inputs: [libraryRoot],
    paths: {
      'ngx-liveconfig': [join(libraryRoot, 'src/public-api.ts')],
      'ngx-liveconfig/internal': [join(libraryRoot, 'core/internal-api.ts')],
      'ngx-liveconfig/*': [join(libraryRoot, '*/public-api.ts')],
    },
  });
  const folder = join(output, 'browser');
  return new Map(readdirSync(folder).map((file) => [`/${file}`, readFileSync(join(folder, file))]));
}

/** Calls an export of one of the parts that `app/main.ts` lists. */
export function call(page, part, name, ...args) {
  return page.evaluate(
    async ([part, name, args]) => (await bench[part]())[name](...args),
    [part, name, args],
  );
}

/**
 * Runs a benchmark in Chrome. `serve(backend)` gives the app a new origin, and so storage of its
 * own, and passes other requests to `backend`. `open(origin)` opens it in a new tab.
 */
export async function inBrowser(run) {
  const scripts = await readScripts();
  // A private window would keep IndexedDB in memory.
  const profile = mkdtempSync(join(cacheRoot, 'bench', 'profile-'));
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: findChrome(),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const servers = [];

  async function serve(backend = (_, response) => response.writeHead(404).end()) {
    const server = createServer((request, response) => {
      const script = scripts.get(request.url);
      if (script) {
        const headers = { 'Content-Type': 'text/javascript', 'Cache-Control': 'max-age=3600' };
        response.writeHead(200, headers).end(script);
      } else if (/^\/(\?|$)/.test(request.url)) {
        response.writeHead(200, { 'Content-Type': 'text/html', ...ISOLATION }).end(PAGE);
      } else {
        backend(request, response);
      }
    });
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${server.address().port}`;
  }

  async function open(url) {
    const page = await context.newPage();
    await page.goto(url);
    return page;
  }

  try {
    console.log(`Chrome ${context.browser().version()}`);
    await run({ serve, open });
  } finally {
    await context.close();
    for (const server of servers) server.close().closeAllConnections();
    rmSync(profile, { recursive: true, force: true, maxRetries: 3 });
  }
}
