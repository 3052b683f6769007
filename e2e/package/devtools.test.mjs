// Only the built package gives the devtools their own Angular, which cannot track the app's signals.
import { expect as baseExpect } from '@playwright/test';
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { cacheRoot, root } from '../../scripts/workspace.mjs';
import { openApp } from '../support/chrome.mjs';
import { measureApp } from './measure-app.mjs';

const expect = baseExpect.configure({ timeout: 20_000 });
const folder = join(cacheRoot, 'size/devtools-app/out/browser');

function publish(size) {
  const template = {
    conditions: [{ name: 'In Germany', expression: "device.country in ['DE']" }],
    parameters: {
      size: { defaultValue: { value: '2' }, conditionalValues: { 'In Germany': { value: size } } },
      new_checkout: { defaultValue: { value: '{"enabled":true,"rollout_percentage":25}' } },
    },
  };
  writeFileSync(join(folder, 'config.json'), JSON.stringify(template));
}

async function open(t, query) {
  publish('3');
  const { page, errors } = await openApp(t, folder);
  page.on('console', (line) => line.text().startsWith('ERROR') && errors.push(line.text()));
  await page.setViewportSize({ width: 1360, height: 860 });
  await page.goto(`${page.url()}?${query}`);
  const button = (name) => page.getByRole('button', { name, exact: true });
  return { page, errors, button, heading: page.locator('h1') };
}

before(() => {
  measureApp('devtools-app', readFileSync(join(root, 'e2e/package/devtools-app.ts')));
  writeFileSync(
    join(folder, 'index.html'),
    '<!doctype html><app-root></app-root><script type="module" src="main.js"></script>',
  );
});

for (const mode of ['zoneless', 'zone']) {
  test(`the panel of a production build follows and steers the app (${mode})`, async (t) => {
    const { page, errors, button, heading } = await open(t, mode);
    const tab = (name) => page.getByRole('tab', { name });
    const row = page.getByRole('row', { name: /^size/ });
    await button('Open config devtools').click();
    await expect(page.getByRole('tab', { name: 'Pending' })).toHaveText(/Pending\s*2/);
    await button('Activate').click();
    await expect(heading).toHaveText('Size 3, open');
    await expect(row).toContainText('In Germany');

    publish('4');
    await button('Fetch').click();
    await expect(tab('Pending')).toHaveText(/Pending\s*1/);
    await button('Activate').click();
    await expect(heading).toHaveText('Size 4, open');
    await expect(button('Roll back')).toHaveAttribute('aria-disabled', 'false');

    await button('size').click();
    const editor = page.locator('rc-devtools-editor');
    await editor.locator('input').fill('11');
    await page.keyboard.press('Enter');
    await expect(editor).toContainText('Not set: expected at most 10');
    await editor.locator('input').fill('7');
    await page.keyboard.press('Enter');
    await expect(heading).toHaveText('Size 7, open');
    await page.getByRole('button', { name: 'Clear all overrides' }).click();
    await expect(heading).toHaveText('Size 4, open');

    await tab('Status').click();
    await page.getByRole('button', { name: 'Pin the' }).click();
    await expect(page.getByRole('button', { name: 'Unpin' })).toBeVisible();
    await tab('Timeline').click();
    await expect(page.getByRole('tabpanel')).toContainText('ready');

    await tab('Timeline').press('Escape');
    await expect(heading).toHaveText('Size 4, closed');
    await expect(tab('Keys')).toBeHidden();
    await button('Inspect').click();
    await expect(tab('Timeline')).toBeFocused();
    assert.deepEqual(errors, []);
  });
}

test("a rollout's reason is shown whole beside its details", async (t) => {
  const { page, button } = await open(t, '');
  await button('Open config devtools').click();
  await expect(page.getByRole('tab', { name: 'Pending' })).toHaveText(/Pending\s*2/);
  await button('Activate').click();
  await button('new_checkout').click();
  await page.locator('rc-devtools-key-detail').waitFor();
  const cell = page.locator('td:has(.reason)', { hasText: '25' });
  assert.ok(await cell.evaluate(({ scrollWidth, clientWidth }) => scrollWidth <= clientWidth));
  await page.screenshot({ path: join(folder, 'panel.png') });
});

test('a production build has no devtools unless the app turns them on', async (t) => {
  const { page, button, heading } = await open(t, 'default');
  await button('Inspect').click();
  await page.waitForLoadState('networkidle');
  await expect(heading).toContainText('closed');
  await expect(page.locator('rc-devtools')).toHaveCount(0);
});
