import { chromium } from '@playwright/test';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { findChrome } from '../../scripts/chrome/find-chrome.mjs';

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
};

/** Serves a built app under `base` and opens it in Chrome, until the test `t` ends. */
export async function openApp(t, folder, base = '/', preparePage = undefined) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const file = pathname.slice(base.length) || 'index.html';
    const body = pathname.startsWith(base)
      ? await readFile(join(folder, file)).catch(() => undefined)
      : undefined;
    response.writeHead(body === undefined ? 404 : 200, {
      'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());

  const browser = await chromium.launch({ executablePath: findChrome() });
  t.after(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await preparePage?.(page);
  await page.goto(`http://127.0.0.1:${server.address().port}${base}`);
  return { page, errors };
}
