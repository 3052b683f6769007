import { rmSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, fixtureTest } from '../fixtures/fixture-test';
import { axeViolations } from '../support/axe';
import { deriveBuild } from './derive-build';

const test = fixtureTest('service-worker');

test('one tab follows deploys under the real service worker', async ({
  page,
  build,
  folder,
  site,
  listen,
}) => {
  let greeting = 'first';
  const methods = new Set<string | undefined>();
  const configOrigin = await listen((request, response) => {
    methods.add(request.method);
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*', 'Cache-Control': 'no-store' });
    response.end(JSON.stringify({ greeting }));
  });
  const configUrl = `${configOrigin}/config.json`;
  const deploy = (name: string) => (site.folder = deriveBuild(build, folder, name, configUrl));
  const fetchThroughWorker = () =>
    page.evaluate(async (url) => (await (await fetch(url)).json()).greeting, configUrl);
  const heading = page.getByRole('heading', { level: 1 });
  const check = page.getByRole('button', { name: 'Check' });
  const update = page.getByRole('dialog').getByRole('button', { name: 'Update now' });
  const orders = page.getByRole('link', { name: 'Orders' });
  let loads = 0;
  page.on('load', () => loads++);

  await test.step('build 1 installs', async () => {
    deploy('build-1');
    await page.goto(site.url);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const response = await page.reload();
    expect(response?.fromServiceWorker()).toBe(true);
    await expect(heading).toHaveText('build-1');
    await expect(page.getByText('Greeting: first')).toBeVisible();
  });

  await test.step('the config is fresh although a data group holds an old copy', async () => {
    expect(await fetchThroughWorker()).toBe('first');
    greeting = 'second';
    expect(await fetchThroughWorker()).toBe('first');
    await check.click();
    await expect(page.getByText('Greeting: second')).toBeVisible();
    expect([...methods]).toEqual(['GET']);
  });

  await test.step('build 2 is offered, and Update loads it', async () => {
    deploy('build-2');
    // A check that began before the deploy may still be running, and would stand in for this one.
    await expect(async () => {
      if (!(await update.isVisible())) await check.click({ timeout: 1000 });
      await expect(update).toBeVisible({ timeout: 1000 });
    }).toPass();
    await expect(heading).toHaveText('build-1');
    expect(await axeViolations(page)).toEqual([]);
    await page.keyboard.press('Tab');
    await expect(update).toBeFocused();
    await page.keyboard.press('Enter');
    await expect(heading).toHaveText('build-2');
    await expect(update).toBeHidden();
  });

  await test.step('a chunk that is gone leads to the intended URL in build 3', async () => {
    deploy('build-3');
    loads = 0;
    await orders.click();
    await expect(page.getByText('Orders of build-3')).toBeVisible();
    await expect(page).toHaveURL(`${site.url}orders?page=2`);
    expect(loads).toBe(1);
    await page.goBack();
    await expect(page).toHaveURL(site.url);
  });
});

test.describe('with no service worker', () => {
  test.use({ serviceWorkers: 'block' });

  test('the card offers a retry when the host still serves the old version', async ({
    page,
    build,
    folder,
    site,
  }) => {
    site.folder = deriveBuild(
      build,
      folder,
      'build-1',
      `data:,${encodeURIComponent('{"update_policy":{"min_version":"2"}}')}`,
    );
    await page.goto(`${site.url}?inline`);
    const update = page.getByRole('button', { name: 'Update now' });
    await expect(update).toBeVisible();
    expect(await axeViolations(page)).toEqual([]);
    for (let i = 0; i < 3; i++) await page.keyboard.press('Tab');
    await expect(update).toBeFocused();
    await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
    await expect(page.getByRole('button', { name: 'Try again' })).toBeVisible();
    expect(await axeViolations(page)).toEqual([]);
  });

  test('a broken deploy does not loop, and its repair is picked up', async ({
    page,
    context,
    build,
    folder,
    site,
  }) => {
    const deploy = (name: string) => (site.folder = deriveBuild(build, folder, name, 'data:,{}'));
    const orders = page.getByRole('link', { name: 'Orders' });
    const probe = () =>
      page.waitForEvent('requestfinished', (request) => request.url().includes('ngsw-bypass'));
    deploy('build-1');
    await page.goto(site.url);
    let loads = 0;
    page.on('load', () => loads++);

    await context.setOffline(true);
    await Promise.all([
      page.waitForEvent('console', (line) => line.text().includes('dynamically imported')),
      orders.click(),
    ]);
    await context.setOffline(false);

    const broken = deploy('build-2');
    for (const file of await readdir(broken))
      if (file.startsWith('orders-page')) rmSync(join(broken, file));
    // Build 1 misses its chunk, and then so does build 2, which has not been tried yet.
    await orders.click();
    await expect.poll(() => loads).toBe(2);
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('build-2');
    await Promise.all([probe(), orders.click()]);

    deploy('build-3');
    await orders.click();
    await expect(page.getByText('Orders of build-3')).toBeVisible();
    expect(loads).toBe(3);
  });
});
