import { Locator } from '@playwright/test';
import { axeViolations } from '../support/axe';
import { DEMO_KEYS, DEMO_TEMPLATE, expect, FLAT, test } from './console-test';

for (const [screen, width] of Object.entries({ 'a wide screen': 1360, 'a phone': 360 })) {
  test(`axe finds nothing in any view or dialog on ${screen}, light or dark`, async ({
    project,
  }) => {
    test.slow();
    const ui = await project.open(DEMO_TEMPLATE, ...DEMO_KEYS);
    const { page } = ui;
    await page.setViewportSize({ width, height: 800 });
    const check = async (view: string, shown: Locator): Promise<void> => {
      await expect(shown.first()).toBeVisible();
      for (const colorScheme of ['light', 'dark'] as const) {
        await page.emulateMedia({ colorScheme });
        // A colour that is still on its way would be measured half-way.
        await page.waitForFunction(() =>
          document.getAnimations().every(({ playState }) => playState !== 'running'),
        );
        expect.soft(await axeViolations(page), `${view}, ${colorScheme}`).toEqual([]);
      }
      expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(width);
    };
    const checkDialog = async (button: string, shown: Locator, close: string): Promise<void> => {
      await ui.openDialog(button);
      await check(button, shown);
      await ui.closeDialog(close);
    };

    await ui.field('theme').selectOption('plum');
    await ui.field('page_size').fill('99');
    await check('Values', page.getByRole('alert'));
    await checkDialog('Details of page_size', ui.shares('page_size'), 'Done');
    await checkDialog('Add a value', ui.field('Name'), 'Cancel');
    await ui.show('Gate');
    await ui.switch('Maintenance').click();
    await check('Gate', page.getByLabel('Open again at'));
    await ui.show('Targeting');
    await check('Targeting', ui.previewed('theme'));
    await checkDialog('Change new_checkout', ui.shares('new_checkout'), 'Done');
    await checkDialog('Change add_label', ui.shares('add_label'), 'Done');
    await checkDialog('Add a condition', ui.field('Name'), 'Cancel');
    await project.write('set', 'theme', 'moss');
    await checkDialog('Review…', ui.button('Keep theirs'), 'Not yet');
    await ui.show('History');
    await check('History', page.locator('app-change-list'));
    await ui.field('Target').selectOption('staging');
    await expect(page.getByText('Nothing has been published here yet')).toBeVisible();
    await ui.show('Values');
    await check('An empty target', ui.button("Start from the app's defaults"));
  });
}

test('a whole change is made by keyboard alone', async ({ project }) => {
  const ui = await project.open(FLAT);
  const { keyboard } = ui.page;
  const tabTo = async (target: Locator, key = 'Tab'): Promise<void> => {
    await expect(target).toBeEnabled();
    for (let left = 20; left && !(await target.and(ui.page.locator(':focus')).count()); left--) {
      await keyboard.press(key);
    }
    await expect(target).toBeFocused();
  };

  await tabTo(ui.switch('checkout'));
  await keyboard.press('Space');
  await tabTo(ui.field('size'));
  await keyboard.type('125');
  await tabTo(ui.page.getByRole('tab', { name: 'Values' }), 'Shift+Tab');
  await keyboard.press('ArrowRight');
  await keyboard.press('Enter');
  await tabTo(ui.switch('Maintenance'));
  await keyboard.press('Space');
  await tabTo(ui.button('Review…'), 'Shift+Tab');
  await keyboard.press('Enter');
  await expect(ui.dialog.getByRole('heading', { name: 'Review the draft' })).toBeFocused();
  await tabTo(ui.field('Reason'));
  await keyboard.type('By keyboard');
  await tabTo(ui.publishButton);
  await keyboard.press('Enter');

  await expect(ui.header).toContainText('By keyboard');
  await expect(ui.button('Review…')).toBeFocused();
  expect(project.live()).toEqual({
    ...FLAT,
    checkout: true,
    size: 125,
    update_policy: { maintenance_mode: true },
  });
});
