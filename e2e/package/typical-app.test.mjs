// Weighs and runs the typical app's production build, which sanitizes otherwise than a development build.
import { expect } from '@playwright/test';
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { cacheRoot } from '../../scripts/workspace.mjs';
import { openApp } from '../support/chrome.mjs';
import { measureApp } from './measure-app.mjs';
import { assertBudget, initialSources } from './size-budget.mjs';

const NOTES = '<ul><li><b onclick="f()">Faster</b> search</li></ul><script>f()</script>';
const CLEAN = '<ul><li><b>Faster</b> search</li></ul>';
const FORCED = {
  min_version: '2.0.0',
  force_update_message: 'This version is too old.',
  patch_notes: NOTES,
  patch_notes_format: 'html',
};

const sees = expect.configure({ timeout: 30_000 });
const typical = measureApp('typical');
const folder = join(cacheRoot, 'size/typical/out/browser');

test('a cached flag, a directive, a guard and the gate keep to their budget in a typical app', (t) =>
  assertBudget(t, 'typical', typical, measureApp('typical-baseline'), {
    initial: 34_550,
    lazy: 26_500,
  }));

test('the typical app has no zod in any chunk', () => {
  assert.ok(typical.packages.has('ngx-liveconfig-gate'));
  assert.ok(!typical.packages.has('zod'));
});

test('the typical app has no HTML sanitizer and no code for servers in its initial scripts', () => {
  const unwanted = /dompurify|html_sanitizer|maintenance-response/;
  assert.ok(typical.packages.has('dompurify'));
  assert.deepEqual(
    initialSources(typical).filter((source) => unwanted.test(source)),
    [],
  );
});

/** Opens the app on a backend whose `policy` the test may change. */
async function open(t, backend, { hasSetHtml = true, hasLazyChunks = true, csp } = {}) {
  writeFileSync(
    join(folder, 'index.html'),
    `<!doctype html><base href="/">
    ${csp ? `<meta http-equiv="Content-Security-Policy" content="${csp}">` : ''}
    <app-root></app-root><script type="module" src="main.js"></script>`,
  );
  const { page, errors } = await openApp(t, folder, '/', async (page) => {
    if (!hasSetHtml) await page.addInitScript('delete Element.prototype.setHTML');
    await page.route('**/config.json*', (route) =>
      backend.isDown
        ? route.abort()
        : route.fulfill({ json: { orders: true, update_policy: backend.policy } }),
    );
    if (hasLazyChunks) return;
    for (const { file } of typical.lazy) await page.route(`**/${file}`, (route) => route.abort());
  });
  return { page, errors, gate: page.getByRole('alertdialog'), notes: page.locator('.html') };
}

test('a forced update blocks and reloads when every later request fails', async (t) => {
  const backend = { policy: FORCED };
  const { page, errors, gate, notes } = await open(t, backend, {
    hasSetHtml: false,
    hasLazyChunks: false,
  });
  await sees(gate).toContainText('This version is too old.');
  backend.isDown = true;
  await sees(notes).toHaveText(NOTES);
  for (let i = 0; i < 3; i++) await page.keyboard.press('Escape');
  await sees(page.locator('dialog:modal')).toBeVisible();
  await Promise.all([
    page.waitForEvent('load'),
    gate.getByRole('button', { name: 'Update now' }).click(),
  ]);
  await sees(gate).toContainText('This version is too old.');
  assert.deepEqual(errors, []);
});

test('maintenance blocks and lifts when no lazy chunk loads', async (t) => {
  const backend = { policy: { maintenance_message: 'Back at noon.' } };
  const { gate } = await open(t, backend, { hasLazyChunks: false });
  await sees(gate).toContainText('Back at noon.');
  backend.policy = {};
  await gate.getByRole('button', { name: 'Check again' }).click();
  await sees(gate).toBeHidden();
});

const TRUSTED = "require-trusted-types-for 'script'; trusted-types angular angular#bundler";

for (const [how, options] of [
  ['by the browser, with no lazy chunk', { hasLazyChunks: false, csp: TRUSTED }],
  ['by DOMPurify in other browsers', { hasSetHtml: false, csp: `${TRUSTED} dompurify` }],
]) {
  test(`HTML notes are sanitized under Trusted Types ${how}`, async (t) => {
    const { errors, notes } = await open(t, { policy: FORCED }, options);
    await sees(notes).toHaveJSProperty('innerHTML', CLEAN);
    assert.deepEqual(errors, []);
  });
}
