import { Page } from '@playwright/test';
import { axeViolations } from '../support/axe';
import { expect, test } from '../support/demo-test';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

/** Tabs through these buttons in turn, and presses the last. */
async function tabAndPress(page: Page, ...names: string[]) {
  for (const name of names) {
    await page.keyboard.press('Tab');
    await expect(page.getByRole('button', { name })).toBeFocused();
  }
  await page.keyboard.press('Enter');
}

test('an offer and a forced update work by keyboard', async ({ demo, page }) => {
  const offer = page.getByRole('dialog', { name: 'Update available' });
  await demo.open();
  await demo.publishPolicy('Optional');
  await expect(offer).toBeFocused();
  await expect(offer.getByRole('button', { name: 'Read more' })).toBeVisible();
  expect(await axeViolations(page)).toEqual([]);
  await tabAndPress(page, 'Read more');
  await tabAndPress(page, 'Update now', 'Later', 'Skip this version');
  await expect(offer).toBeHidden();
  await expect(demo.policyButton('Optional')).toBeFocused();

  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 360, height: 640 });
  await demo.publishPolicy('Optional');
  await expect(offer).toBeFocused();
  const sheet = (await offer.boundingBox())!;
  expect([sheet.width, Math.round(sheet.y + sheet.height)]).toEqual([360, 640]);
  expect(await axeViolations(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await expect(offer).toBeHidden();

  await demo.publishPolicy('Forced');
  await expect(page.getByRole('alertdialog', { name: 'Update required' })).toBeFocused();
  expect(await axeViolations(page)).toEqual([]);
  await tabAndPress(page, 'Update now');
  await expect(demo.panel).toContainText('Version 2.5.0');
  await expect(page.getByRole('alertdialog')).toBeHidden();
});

test('a blocking gate holds, and gives the app back as it was', async ({
  demo,
  page,
  context,
  configServer,
}) => {
  const gate = page.getByRole('alertdialog', { name: 'The kiln is cooling' });
  const note = page.getByLabel('Gift note');
  const expectHeld = async () => {
    await expect(gate.and(page.locator(':modal'))).toBeVisible();
    await note.focus();
    await expect(note).not.toBeFocused();
  };
  const escapeThrice = async () => {
    for (let i = 0; i < 3; i++) await page.keyboard.press('Escape');
  };
  await demo.open('/outlet');
  await page.getByRole('link', { name: 'Shop', exact: true }).click();
  await note.fill('For Saturday');
  // Without moving the focus, as when an operator closes the shop on someone who is typing.
  await demo.untilListening();
  await demo.policyButton('Maintenance').dispatchEvent('click');
  await expect(gate).toBeFocused();
  expect(await axeViolations(page)).toEqual([]);

  await escapeThrice();
  await expectHeld();
  // As in a browser that does not know the attribute.
  await gate.evaluate((dialog) => dialog.removeAttribute('closedby'));
  await escapeThrice();
  await expectHeld();
  await page.goBack();
  await expect(page).toHaveURL(`${demo.url}/`);
  await expectHeld();
  // A headless page is never hidden, so the test says that it is.
  for (const hidden of [true, false]) {
    await page.evaluate((value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, hidden);
  }
  await expectHeld();

  await tabAndPress(page, 'Check again');
  await expect(gate).toContainText('Not back yet');
  await tabAndPress(page, 'Reopen the shop');
  await expect(gate).toBeHidden();
  await expect(note).toBeFocused();
  await expect(note).toHaveValue('For Saturday');
  await expect(page).toHaveURL(`${demo.url}/`);

  await demo.publishPolicy('Maintenance');
  await expectHeld();
  await page.reload();
  await expectHeld();
  await configServer.stop();
  await page.reload();
  await expectHeld();
  await context.setOffline(true);
  await page.goto('about:blank');
  await page.goto(demo.url);
  await expectHeld();
});

test('scheduled maintenance is announced, then closes and reopens the app', async ({
  demo,
  page,
}) => {
  const notice = page.getByRole('region', { name: 'Planned maintenance' });
  await page.clock.install();
  await demo.open();
  await demo.publishPolicy('Scheduled');
  await expect(notice).toContainText('The shop closes for a minute.');
  await expect(demo.policyButton('Scheduled')).toBeFocused();
  expect(await axeViolations(page)).toEqual([]);

  await page.getByRole('link', { name: 'Shop', exact: true }).press('Shift+Tab');
  await expect(notice.getByRole('button', { name: 'Got it' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(notice).toBeHidden();

  await page.clock.fastForward('01:01');
  await expect(page.getByRole('alertdialog')).toContainText('Expected back');
  await page.clock.fastForward('01:01');
  await expect(page.getByRole('alertdialog')).toBeHidden();
});

test('the gate blocks and shows its message when every later request fails', async ({
  demo,
  page,
  request,
}) => {
  const gate = page.getByRole('alertdialog', { name: 'The kiln is cooling' });
  const initial = new Set(['/']);
  for (const path of initial) {
    const text = await (await request.get(demo.url + path)).text();
    const named = path === '/' ? /(?:src|href)="([\w.-]+)"/g : /(?:from|import) ?"\.\/([\w.-]+)"/g;
    for (const [, file] of text.matchAll(named)) initial.add(`/${file}`);
  }
  const refused: string[] = [];
  let isConfigUp = true;
  // Of the app, only the page, the files that it names and their static imports get through.
  await page.route('**/*', (route) => {
    const { origin, pathname } = new URL(route.request().url());
    if (origin === demo.url ? initial.has(pathname) : isConfigUp) return route.continue();
    refused.push(pathname);
    return route.abort();
  });
  // Tests fail on a logged error, and the demo's devtools log that their chunk is missing.
  await page.addInitScript(() => {
    const { error } = console;
    console.error = (...parts) =>
      /dynamically imported module/.test(parts.join()) ? console.warn(...parts) : error(...parts);
  });
  await demo.open();
  await demo.publishPolicy('Maintenance');
  await expect(gate.and(page.locator(':modal'))).toBeVisible();

  isConfigUp = false;
  await page.reload();
  await expect(gate.and(page.locator(':modal'))).toBeVisible();
  await gate.getByRole('button', { name: 'Check again' }).click();
  await expect(gate).toContainText('Not back yet');
  expect(refused).toEqual(expect.arrayContaining(['/config.json', expect.stringMatching(/\.js$/)]));
});
