import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, fixtureTest } from '../fixtures/fixture-test';
import { deriveBuild } from './derive-build';

const test = fixtureTest('service-worker');

test.use({ serviceWorkers: 'block', causedError: /^Failed to load module script/ });

for (const [name, block] of [
  ['Reviews', 'without'],
  ['Stock', 'with'],
]) {
  for (const answer of ['404', 'index.html']) {
    test(`a @defer ${block} @error recovers when its chunk is answered by ${answer}`, async ({
      page,
      build,
      folder,
      site,
    }) => {
      site.folder = deriveBuild(build, folder, 'build-1', 'data:,{}');
      await page.goto(`${site.url}product?id=7`);
      const button = page.getByRole('button', { name });
      await button.waitFor();
      let loads = 0;
      page.on('load', () => loads++);

      site.folder = deriveBuild(build, folder, 'build-2', 'data:,{}');
      site.hasFallback = answer === 'index.html';
      await button.click();
      await expect(page.getByRole('heading', { level: 1 })).toHaveText('build-2');
      await expect(page).toHaveURL(`${site.url}product?id=7`);
      await button.click();
      await expect(page.getByText(`${name} of build-2`)).toBeVisible();
      expect(loads).toBe(1);
    });
  }
}

test('in a broken build @error stays, and a block without it reloads only once', async ({
  page,
  build,
  folder,
  site,
}) => {
  site.folder = deriveBuild(build, folder, 'build-1', 'data:,{}');
  for (const file of readdirSync(site.folder))
    if (/^(reviews|stock)-page/.test(file)) rmSync(join(site.folder, file));
  await page.goto(`${site.url}product`);
  let loads = 0;
  page.on('load', () => loads++);
  const failAndSettle = async (name: string): Promise<void> => {
    await Promise.all([
      page.waitForEvent('requestfinished', (request) => request.url().includes('ngsw-bypass')),
      page.getByRole('button', { name }).click(),
    ]);
    // Nothing marks the decision not to reload.
    await page.waitForTimeout(500);
  };

  await failAndSettle('Stock');
  await expect(page.getByText('No stock figures')).toBeVisible();
  expect(loads).toBe(0);
  await page.getByRole('button', { name: 'Reviews' }).click();
  await expect.poll(() => loads).toBe(1);
  await failAndSettle('Reviews');
  expect(loads).toBe(1);
});
