/* global bench */
import { chromium } from '@playwright/test';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findChrome } from '../../scripts/chrome/find-chrome.mjs';
import { cacheRoot, libraryRoot, root } from '../../scripts/workspace.mjs';
import { LOOPBACK_ONLY } from '../support/chrome.mjs';
import { listen, notFound, scriptPage } from '../support/servers.mjs';
import { tempFolder } from '../support/temp-folder.mjs';
import { buildApp } from './build-app.mjs';

// An isolated page has a clock of 5 µs instead of 100.
const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
const CACHED = { 'Cache-Control': 'max-age=3600' };

function readScripts() {
  const output = buildApp('app', join(root, 'e2e/bench/app/main.ts'), {
    inputs: [libraryRoot],
    paths: {
      'ngx-liveconfig': [join(libraryRoot, 'src/public-api.ts')],
      'ngx-liveconfig/internal': [join(libraryRoot, 'core/internal-api.ts')],
      'ngx-liveconfig/*': [join(libraryRoot, '*/public-api.ts')],
    },
  });
  const folder = join(output, 'browser');
  return Object.fromEntries(
    readdirSync(folder).map((file) => [file, readFileSync(join(folder, file))]),
  );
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
  const scripts = readScripts();
  // A private window would keep IndexedDB in memory.
  const context = await chromium.launchPersistentContext(tempFolder('profile', cacheRoot), {
    executablePath: findChrome(),
    args: LOOPBACK_ONLY,
  });
  const servers = [];

  async function serve(backend = notFound) {
    const app = scriptPage(scripts, { backend });
    const server = await listen((request, response) => {
      const headers = request.url.endsWith('.js') ? CACHED : ISOLATION;
      for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
      app(request, response);
    });
    servers.push(server);
    return server.origin;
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
    for (const server of servers) server.close();
  }
}
