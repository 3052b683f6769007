import { Locator, Page } from '@playwright/test';
import { readFile, writeFile } from 'node:fs/promises';
import { axeViolations } from '../support/axe';
import { DemoPage } from '../support/demo-page';
import { expect, test } from '../support/demo-test';
import { templateWith } from '../support/templates';

const MARKUP = '<img src=x onerror="window.isRun=true"><b>bold</b>';

test.use({ isManual: true, contextOptions: { reducedMotion: 'reduce' } });

/** Presses a key until a control has the focus, which shows that the keyboard can reach it. */
async function reach(page: Page, control: Locator, key = 'Tab') {
  await control.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    if (await control.evaluate((element) => element.matches(':focus'))) return;
    await page.keyboard.press(key);
  }
  await expect(control).toBeFocused();
}

async function press(page: Page, control: Locator, key?: string) {
  await reach(page, control, key);
  await page.keyboard.press('Enter');
}

async function showTab({ page, devtools }: DemoPage, name: string) {
  await reach(page, devtools.getByRole('tab', { selected: true }), 'Shift+Tab');
  await reach(page, devtools.getByRole('tab', { name }), 'ArrowRight');
  await expect(devtools.getByRole('tabpanel', { name })).toBeVisible();
}

test('a value is explained, overridden and previewed by keyboard', async ({ demo, page }) => {
  const { devtools } = demo;
  const button = (name: string) => devtools.getByRole('button', { name, exact: true });
  await demo.open();
  await demo.choose('Shopper', 'Member in Germany');
  await expect(demo.heading).toHaveText('Frisch aus dem Ofen');
  await press(page, demo.launcher);
  await expect(devtools.getByRole('tab', { name: 'Keys' })).toBeFocused();

  await reach(page, devtools.getByRole('searchbox'));
  await page.keyboard.type('trade buyers');
  await expect(devtools.locator('tbody code')).toHaveText(['page_size', 'banner', 'theme']);
  await expect(demo.row('banner')).toContainText('In Germany');
  await press(page, button('banner'));
  await expect(devtools.getByRole('listitem')).toContainText([
    'Trade buyers not met',
    'In Germany won',
    'Members outranked',
    'Template default outranked',
  ]);
  await page.keyboard.press('Escape');
  await expect(button('banner')).toBeFocused();

  await press(page, button('page_size'), 'Shift+Tab');
  await reach(page, devtools.getByRole('spinbutton', { name: 'Override' }));
  await page.keyboard.type('-3\n', { delay: 50 });
  await expect(devtools.getByRole('alert')).toHaveText('Not set: expected at least 1.');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type('2\n');
  await expect(demo.products).toHaveCount(2);

  await showTab(demo, 'Preview as');
  await reach(page, devtools.getByLabel('Value of plan'));
  await page.keyboard.type('trade');
  await expect(demo.row('theme')).toHaveText(/differs\s*ocean\s*Trade buyers/);
  const download = page.waitForEvent('download');
  await press(page, button('Download'));
  const saved = JSON.parse(await readFile(await (await download).path(), 'utf8'));
  expect(saved).toMatchObject({ theme: 'ocean', page_size: '12' });
  await expect(demo.root).toHaveAttribute('data-theme', 'moss');

  await showTab(demo, 'Force');
  await press(page, button('bold'));
  await expect(demo.products.first().getByRole('button')).toHaveText('Buy');
  await expect(demo.panel.getByRole('list', { name: 'Exposures' })).not.toContainText('bold');

  // The page leaves room for the panel, so even its foot can be used.
  await page.getByLabel('Gift note').click();
  await page.keyboard.type('Hello');
  await expect(page.getByLabel('Gift note')).toHaveValue('Hello');
  const { height } = (await devtools.boundingBox())!;
  await devtools.getByRole('separator').press('ArrowUp');
  await expect.poll(async () => (await devtools.boundingBox())!.height).toBeGreaterThan(height);
  await page.keyboard.press('Escape');
  await expect(demo.launcher).toBeFocused();
  await expect(page.locator('html')).toHaveCSS('padding-bottom', '0px');

  await page.reload();
  await expect(demo.products).toHaveCount(2);
});

test('both parts work above a blocking gate, and the app behind it does not', async ({
  demo,
  page,
}) => {
  const { devtools } = demo;
  const gate = page.getByRole('alertdialog');
  const button = (name: string) => devtools.getByRole('button', { name, exact: true });
  const expectHeld = async () => {
    await expect(gate.and(page.locator(':modal'))).toBeVisible();
    await page.getByLabel('Gift note').focus();
    await expect(page.getByLabel('Gift note')).not.toBeFocused();
  };
  await demo.open();
  await demo.openDevtools();
  await showTab(demo, 'Force');
  await press(page, button('Maintenance'));
  await expectHeld();
  await expect(button('Maintenance')).toBeFocused();
  expect(await axeViolations(page)).toEqual([]);
  await gate.getByRole('button', { name: 'Check again' }).click();

  await button('Close devtools').click();
  await expect(demo.launcher).toBeFocused();
  await expectHeld();
  await demo.launcher.click();
  await expect(devtools.getByRole('tab', { name: 'Force' })).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(demo.launcher).toBeFocused();
  await expectHeld();
  await page.keyboard.press('Enter');
  await press(page, button('As served'));
  await expect(gate).toBeHidden();
  await expect(button('As served')).toBeFocused();

  // A gate that is there from the start, before the launcher is.
  await demo.publishPolicy('Maintenance');
  await expect(demo.devtools).toBeVisible();
  await demo.press('Fetch');
  await expectHeld();
  await page.reload();
  await expectHeld();
  await press(page, demo.launcher);
  await showTab(demo, 'Force');
  await press(page, button('Up to date'));
  await expect(gate).toBeHidden();
});

test.describe('in one mode', () => {
  test.skip(({ mode }) => mode !== 'zoneless', 'Change detection plays no part.');

  for (const [colorScheme, width] of [
    ['light', 1360],
    ['dark', 1360],
    ['light', 360],
  ] as const) {
    test(`in ${colorScheme} at ${width} pixels, text stays text and axe finds nothing`, async ({
      demo,
      page,
      configServer,
    }) => {
      test.slow();
      const { devtools } = demo;
      const check = async (text: string) => {
        await expect(devtools.getByRole('tabpanel')).toContainText(text);
        await expect(devtools.locator('img, b, a')).toHaveCount(0);
        expect(await axeViolations(page)).toEqual([]);
        expect(await devtools.evaluate((panel) => panel.scrollWidth)).toBe(width);
      };
      const items = [{ key: 'banner', value: `${MARKUP}|b`, title: MARKUP, description: MARKUP }];
      const served = { banner: MARKUP, [MARKUP]: 'javascript:alert(1)' };
      const original = await readFile(configServer.file, 'utf8');
      const first = templateWith(
        { ...served, config_categories: [{ category: MARKUP, items }] },
        original.replaceAll('"Members"', JSON.stringify(MARKUP)),
      );
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 740 });
      await writeFile(configServer.file, first);
      await demo.open();
      await demo.expectStatus('remote', 'success');
      await writeFile(configServer.file, templateWith({ theme: MARKUP }, first));
      await press(page, devtools.getByRole('button', { name: 'Fetch' }));
      await expect(devtools).toContainText('1 fetched value waits');

      await check(MARKUP);
      await press(page, demo.row('banner').getByRole('button'), 'Shift+Tab');
      await check(`${MARKUP} not met`);
      for (const [tab, text] of [
        ['Pending', MARKUP],
        ['Force', 'add-button'],
        ['Preview as', MARKUP],
        ['Status', 'Not pinned'],
        ['Timeline', '<img src=x'],
      ]) {
        await showTab(demo, tab);
        await check(text);
      }
      expect(await page.evaluate('window.isRun')).toBeUndefined();
    });
  }
});
