import { Locator, Page } from '@playwright/test';
import { axeViolations } from '../support/axe';
import { expect, test } from '../support/demo-test';

const GENERIC = 'Something cracked on our side. Please try again.';

const card = (page: Page, kind: string): Locator =>
  page.getByRole('group', { name: kind, exact: true });
const toasts = (page: Page): Locator =>
  page.getByRole('region', { name: 'Errors' }).getByRole('alert');
const reports = (page: Page): Locator =>
  page.getByRole('table', { name: 'Reports' }).locator('tbody tr');

// By keyboard, since a toast may cover the button.
const press = (page: Page, kind: string, name: string): Promise<void> =>
  card(page, kind).getByRole('button', { name }).press('Enter');

/** What Angular's own `ErrorHandler` has logged. */
const logged = (page: Page): Promise<string[]> => page.evaluate<string[]>('logged');

test.beforeEach(async ({ demo, page }) => {
  // These tests cause errors, so they check the log themselves.
  await page.addInitScript(() => {
    const names: unknown[] = [];
    Object.assign(window, { logged: names });
    console.error = (first: unknown, error?: Error) => names.push(error?.name ?? first);
  });
  await demo.open('/errors');
  await expect(card(page, 'Unknown code')).toContainText(GENERIC);
});

test('an unknown code is reported, and gains a message while it is on screen', async ({ page }) => {
  await press(page, 'Unknown code', 'Raise');
  await expect(toasts(page)).toHaveText([GENERIC]);
  await expect(reports(page)).toHaveText([/WRAP_17\s+had no message\s*non-fatal\s*http 500/]);

  const message = 'We are out of <b>ribbon</b> today.';
  await press(page, 'Unknown code', 'Reword');
  await expect(page.getByRole('textbox', { name: 'Message for WRAP_17' })).toBeFocused();
  await page.keyboard.insertText(message);
  await page.keyboard.press('Enter');
  await expect(toasts(page)).toHaveText([message]);
  await expect(card(page, 'Unknown code')).toContainText(message);

  await press(page, 'Unknown code', 'Remove');
  await expect(toasts(page)).toHaveText([GENERIC]);
  expect(await logged(page)).toEqual(['HttpErrorResponse']);
});

test('each kind gets its wording and one report, and still reaches the ErrorHandler', async ({
  page,
}) => {
  const kinds = [
    ['Code in brackets', 'The last one has just sold.', /^SOLD_OUT\s*non-fatal\s*http 409/],
    ['Code field', 'This voucher needs an order of €40 or more.', /^VOUCHER_MINIMUM.*http 422/],
    ['problem+json', 'Your card ending in 4242 was declined.', /^\/problems\/card-declined.*402/],
    ['Plain throw', GENERIC, /^generic\s*fatal\s*uncaught/],
    ['Timeout', 'The kiln is slow today. Please try again.', /^timeout\s*non-fatal\s*uncaught/],
    ['Offline', 'We can’t reach the server. Check your connection and try again.', /^offline/],
    ['App error', 'Your bag holds 20 pieces at most.', /^BAG_FULL\s*non-fatal\s*uncaught/],
    ['Unhandled rejection', GENERIC, /^generic\s*fatal\s*uncaught/],
  ] as const;
  for (const [kind, text, report] of kinds) {
    await press(page, kind, 'Raise');
    await expect(toasts(page)).toHaveText([text]);
    await expect(card(page, kind)).toContainText(text);
    await expect(reports(page).first()).toHaveText(report);
    await page.keyboard.press('Escape');
  }

  await expect(reports(page)).toHaveCount(kinds.length);
  expect(await logged(page)).toHaveLength(kinds.length);
});

test('a storm shows one toast and is one report', async ({ page }) => {
  await press(page, 'Storm', 'Raise');

  await expect(card(page, 'Storm')).toContainText('Failed requests: 40');
  await expect(toasts(page)).toHaveText(['We are counting the shelves. Stock will be back soon.']);
  await expect(reports(page)).toHaveText([/^STOCK_BUSY/]);
  expect(await logged(page)).toEqual([]);
});

test('axe finds nothing with a toast, a form and reports', async ({ page, mode }) => {
  // Change detection plays no part, so each mode takes one look.
  const [colorScheme, width] =
    mode === 'zoneless' ? (['light', 1360] as const) : (['dark', 360] as const);
  await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
  await page.setViewportSize({ width, height: 860 });
  await press(page, 'Plain throw', 'Raise');
  await press(page, 'Unknown code', 'Raise');
  await press(page, 'Unknown code', 'Reword');
  await expect(reports(page)).toHaveCount(2);
  await expect(toasts(page)).toHaveText([GENERIC]);

  expect(await axeViolations(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
});
