import { expect } from '@playwright/test';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { launchChrome } from '../support/chrome.mjs';

const BIN = 'node_modules/ngx-liveconfig/dist/cli/liveconfig.mjs';

/** Flips a flag in the installed package's console, and expects it in the target. */
export async function checkConsole(t, app) {
  app.write('flags.json', '{ "checkout": false }');
  app.exec('liveconfig', 'publish', 'flags.json', '--to', 'live');
  const args = [BIN, 'console', '--to', 'live', '--port', '0', '--no-open'];
  const child = app.start(args, { XDG_STATE_HOME: app.folder });
  const closed = once(child, 'close');
  t.after(() => child.kill() && closed);
  const [address] = await Promise.race([once(createInterface(child.stdout), 'line'), closed]);
  assert.match(String(address), /^http:\/\/127\.0\.0\.1:/);

  const browser = await launchChrome();
  t.after(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(address);
  await page.getByRole('switch', { name: 'checkout' }).click();
  await page.getByRole('button', { name: 'Review…' }).click();
  await page.getByRole('button', { name: 'Publish to' }).click();
  await expect(page.locator('header')).toContainText('Version 2 is live', { timeout: 30_000 });
  assert.deepEqual(JSON.parse(app.read('live/config.json')), { checkout: true });
  assert.deepEqual(errors, []);
}
