import { axeViolations } from '../support/axe';
import { ConfigServer } from '../support/config-server';
import { DemoPage } from '../support/demo-page';
import { expect, test } from '../support/demo-test';

const row = ({ page }: DemoPage, name: string) =>
  page.getByRole('main').getByRole('group', { name });
const chosen = (demo: DemoPage, name: string) =>
  row(demo, name).getByRole('button', { pressed: true });
const press = (demo: DemoPage, group: string, name: string) =>
  row(demo, group).getByRole('button', { name, exact: true }).click();
const visit = ({ page }: DemoPage, name: string) =>
  page.getByRole('link', { name, exact: true }).click();
const savedFor = async ({ url }: ConfigServer, user: string) =>
  (await fetch(new URL(`/preferences/${user}`, url))).json();

const SIZE = 'Products per page';
const ORDER = 'Sort by';

async function openSettings(demo: DemoPage) {
  await demo.open('/settings');
  await expect(row(demo, 'Sync')).toContainText('Loaded');
}

test('each scope changes the shop, and a reset follows the config again', async ({
  demo,
  page,
  configServer,
}) => {
  await openSettings(demo);
  await expect(row(demo, SIZE)).toContainText('Default from the config');
  await press(demo, SIZE, '9');
  await press(demo, 'Appearance', 'Dark');
  await press(demo, 'Product prices', 'Hide');
  await visit(demo, 'Shop');
  await expect(demo.products).toHaveCount(9);
  await expect(demo.products.first()).not.toContainText('€');

  await openSettings(demo);
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await press(demo, SIZE, 'Reset');
  await fetch(new URL('/preferences/guest', configServer.url), {
    method: 'PATCH',
    body: JSON.stringify({ name: 'order', value: 'price', device: 'phone', sequence: 1 }),
  });
  await press(demo, 'Sync', 'Reload');
  await visit(demo, 'Shop');
  await expect(demo.products).toHaveCount(6);
  await expect(demo.products.first()).toContainText(/Morning mug\s*€22/);
});

test('an offline edit survives a reload, and then syncs', async ({
  demo,
  context,
  configServer,
}) => {
  await openSettings(demo);
  await context.setOffline(true);
  await press(demo, SIZE, '9');

  await demo.open('/settings');
  await expect(chosen(demo, SIZE)).toHaveText('9');
  await expect(row(demo, 'Sync')).toContainText(/Offline\s*1 change queued/);
  expect(await savedFor(configServer, 'guest')).toEqual({});

  await context.setOffline(false);
  await expect(row(demo, 'Sync')).toContainText('All changes saved');
  expect(await savedFor(configServer, 'guest')).toEqual({ page_size: 9 });
});

test("a user's queued writes never reach the next, and go out on their return", async ({
  demo,
  page,
  context,
  configServer,
}) => {
  const sent: string[] = [];
  page.on('request', (request) => {
    if (request.method() === 'PATCH')
      sent.push(`${request.url().split('/').at(-1)} ${request.postDataJSON().name}`);
  });
  await openSettings(demo);
  await context.setOffline(true);
  await press(demo, SIZE, '9');
  await press(demo, ORDER, 'Name');
  await expect(row(demo, 'Sync')).toContainText('2 changes queued');

  await demo.choose('Shopper', 'Trade buyer');
  await expect(chosen(demo, SIZE)).toHaveText('12');
  await expect(chosen(demo, ORDER)).toHaveText('Featured');
  await context.setOffline(false);
  await expect(row(demo, 'Sync')).toContainText('No changes queued · Loaded');
  // A new launch shows that the queue waits in storage.
  await openSettings(demo);
  await press(demo, ORDER, 'Price');
  await expect.poll(() => savedFor(configServer, 'trade')).toEqual({ order: 'price' });
  await expect(row(demo, 'Sync')).toContainText('All changes saved');
  expect(sent).toEqual(['trade order']);

  await demo.choose('Shopper', 'Guest');
  await expect(chosen(demo, ORDER)).toHaveText('Name');
  await expect.poll(() => savedFor(configServer, 'guest')).toEqual({ page_size: 9, order: 'name' });
  // The server can have a request before the browser has reported it.
  await expect.poll(() => sent).toEqual(['trade order', 'guest page_size', 'guest order']);
});

test("two tabs stay in step, and keep each other's writes", async ({
  demo,
  context,
  configServer,
}) => {
  const other = new DemoPage(await context.newPage(), demo.url, demo.mode);
  await Promise.all([openSettings(demo), openSettings(other)]);
  await context.setOffline(true);

  await Promise.all([press(demo, SIZE, '3'), press(other, ORDER, 'Price')]);
  await press(other, 'Appearance', 'Dark');
  for (const tab of [demo, other]) {
    await expect(tab.page.getByRole('main').getByRole('button', { pressed: true })).toHaveText([
      '3',
      'Price',
      'Dark',
      'Show',
    ]);
    await expect(row(tab, 'Sync')).toContainText('2 changes queued');
  }

  await context.setOffline(false);
  for (const tab of [demo, other])
    await expect(row(tab, 'Sync')).toContainText('All changes saved');
  expect(await savedFor(configServer, 'guest')).toEqual({ page_size: 3, order: 'price' });
});

test('axe finds nothing on the settings page, wide and light or narrow and dark', async ({
  demo,
  page,
  configServer,
}) => {
  await openSettings(demo);
  expect(await axeViolations(page)).toEqual([]);

  await page.setViewportSize({ width: 360, height: 860 });
  await configServer.stop();
  await press(demo, 'Appearance', 'Dark');
  await press(demo, SIZE, '9');
  await expect(row(demo, 'Sync')).toContainText('Trying again');
  expect(await axeViolations(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
