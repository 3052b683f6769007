// Weighs and runs the typical app's production build, which loads lazily what a development build does not.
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
    initial: 33_200,
    lazy: 32_000,
  }));

test('the typical app has no zod in any chunk', () => {
  assert.ok(typical.packages.has('ngx-liveconfig-gate'));
  assert.ok(!typical.packages.has('zod'));
});

test('the typical app has no release notes, HTML sanitizer or code for servers in its initial scripts', () => {
  const unwanted = /dompurify|html_sanitizer|update-notes|sanitize-html|maintenance-response/;
  assert.ok(typical.packages.has('dompurify'));
  assert.deepEqual(
    initialSources(typical).filter((source) => unwanted.test(source)),
    [],
  );
});

const panel = typical.lazy.find(({ name }) => name.includes('gate-panel'));
const allButPanel = typical.lazy.filter((chunk) => chunk !== panel);

async function remove(page, chunks) {
  for (const { file } of chunks) await page.route(`**/${file}`, (route) => route.abort());
}

/** Opens the app on a backend whose `policy` the test may change. */
async function open(t, backend, { hasSetHtml = true, missing = [], csp } = {}) {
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
    await remove(page, missing);
  });
  return { page, errors, gate: page.getByRole('alertdialog'), notes: page.locator('.html') };
}

test('a forced update blocks and reloads when every later request fails', async (t) => {
  const backend = { policy: FORCED };
  const { page, errors, gate } = await open(t, backend, { missing: typical.lazy });
  await sees(gate).toContainText('This version is too old.');
  backend.isDown = true;
  await sees(gate.getByRole('button')).toHaveText(['Update now']);
  for (let i = 0; i < 3; i++) await page.keyboard.press('Escape');
  await sees(page.locator('dialog:modal')).toBeVisible();
  await Promise.all([
    page.waitForEvent('load'),
    gate.getByRole('button', { name: 'Update now' }).click(),
  ]);
  await sees(gate).toContainText('This version is too old.');
  await sees(gate.getByRole('status')).toContainText('not available yet');
  assert.deepEqual(errors, []);
});

test('maintenance blocks and lifts when no lazy chunk loads', async (t) => {
  const backend = { policy: { maintenance_message: 'Back at noon.' } };
  const { gate } = await open(t, backend, { missing: typical.lazy });
  await sees(gate).toContainText('Back at noon.');
  await gate.getByRole('button', { name: 'Check again' }).click();
  await sees(gate.getByRole('status')).toContainText('Not back yet.');
  backend.policy = {};
  await gate.getByRole('button', { name: 'Check again' }).click();
  await sees(gate).toBeHidden();
});

test('an offer and a notice can be put off when no lazy chunk loads', async (t) => {
  const policy = {
    latest_version: '2.0.0',
    maintenance_mode: true,
    maintenance_start: Date.now() + 3_600_000,
  };
  const { page } = await open(t, { policy }, { missing: typical.lazy });
  await page.getByRole('dialog').getByRole('button', { name: 'Later' }).click();
  const notice = page.getByRole('region', { name: 'Planned maintenance' });
  await sees(notice).toContainText('Starts');
  await notice.getByRole('button', { name: 'Got it' }).click();
  await sees(notice).toBeHidden();
});

test('the full panel takes the place of the plain one when its chunk comes late', async (t) => {
  const backend = { policy: FORCED };
  const { page, errors, gate, notes } = await open(t, backend);
  await sees(notes).toBeVisible();
  let arrive;
  const arrived = new Promise((resolve) => (arrive = resolve));
  await page.route(`**/${panel.file}`, (route) => arrived.then(() => route.continue()));
  await page.reload({ waitUntil: 'commit' });
  await sees(page.locator('dialog:modal .plain')).toContainText('This version is too old.');
  arrive();
  await sees(notes).toBeVisible();
  await sees(gate.getByRole('heading', { level: 2 })).toHaveText(['Update required']);
  await sees(gate).toBeFocused();
  assert.deepEqual(errors, []);
});

test('an open tab shows the full panel after a deploy has removed its chunk', async (t) => {
  const backend = { policy: {} };
  const { page, gate } = await open(t, backend);
  await page.waitForFunction(`performance.getEntriesByName(origin + '/${panel.file}').length`);
  await remove(page, typical.lazy);
  backend.policy = FORCED;
  await page.evaluate("document.dispatchEvent(new Event('visibilitychange'))");
  await sees(gate).toContainText('Your version');
});

test('HTML notes stay text in a browser without a sanitizer if DOMPurify does not load', async (t) => {
  const { notes } = await open(t, { policy: FORCED }, { hasSetHtml: false, missing: allButPanel });
  await sees(notes).toHaveText(NOTES);
});

const TRUSTED = "require-trusted-types-for 'script'; trusted-types angular angular#bundler";

for (const [how, options] of [
  ['by the browser, without DOMPurify', { missing: allButPanel, csp: TRUSTED }],
  ['by DOMPurify in other browsers', { hasSetHtml: false, csp: `${TRUSTED} dompurify` }],
]) {
  test(`HTML notes are sanitized under Trusted Types ${how}`, async (t) => {
    const { errors, notes } = await open(t, { policy: FORCED }, options);
    await sees(notes).toHaveJSProperty('innerHTML', CLEAN);
    assert.deepEqual(errors, []);
  });
}
