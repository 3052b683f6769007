import { chromium } from '@playwright/test';
import { findChrome } from '../../scripts/chrome/find-chrome.mjs';
import { listen, staticFiles } from './servers.mjs';

/** These keep every request, Chrome's own too, from leaving the machine. */
export const LOOPBACK_ONLY = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

/** @param {string[]} args Further flags of Chrome. */
export function launchChrome(...args) {
  return chromium.launch({ executablePath: findChrome(), args: [...LOOPBACK_ONLY, ...args] });
}

/**
 * Serves a built app under `base` and opens it in Chrome, until the test `t` ends.
 * @param {import('node:test').TestContext} t
 * @param {string} folder
 * @param {(page: import('@playwright/test').Page) => unknown} [preparePage]
 */
export async function openApp(t, folder, base = '/', preparePage) {
  const { origin, close } = await listen(staticFiles({ folder }, base));
  t.after(close);
  const browser = await launchChrome();
  t.after(() => browser.close());
  const page = await browser.newPage();
  /** @type {(Error | string)[]} */
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await preparePage?.(page);
  await page.goto(origin + base);
  return { page, errors };
}
