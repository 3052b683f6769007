import { Page } from '@playwright/test';
import { expect, test } from '../support/demo-test';
import { recordShownValues } from '../support/shown-values';

/** Every record in the library's IndexedDB store, as one text. */
function readIndexedDb(page: Page): Promise<string> {
  return page.evaluate(async () => {
    const result = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
      });
    // Opening a database that is not there yet would create it.
    if (!(await indexedDB.databases()).some(({ name }) => name === 'ngx-liveconfig')) return '';
    const database = await result(indexedDB.open('ngx-liveconfig'));
    try {
      if (!database.objectStoreNames.contains('records')) return '';
      return (await result(database.transaction('records').objectStore('records').getAll())).join();
    } finally {
      database.close();
    }
  });
}

test('a first visit shows placeholders, then the served config', async ({ demo, page }) => {
  const shown = await recordShownValues(page);

  await demo.open();

  await demo.expectStatus('remote', 'success');
  await expect(demo.root).toHaveAttribute('data-theme', 'clay');
  await expect(demo.products).toHaveCount(6);
  await expect(page.locator('.placeholder')).toHaveCount(0);
  expect(await shown()).toMatchObject({
    placeholder: ['true'],
    banner: ['Fresh from the kiln'],
    checkout: ['Pay in one tap'],
  });
});

test('a first visit without a config server shows the defaults', async ({
  demo,
  page,
  configServer,
}) => {
  await configServer.stop();
  const shown = await recordShownValues(page);

  await demo.open();

  await demo.expectStatus('default', 'failed');
  await expect(demo.heading).toHaveText('Welcome');
  expect(await shown()).toMatchObject({
    theme: ['slate'],
    banner: ['Welcome'],
    products: ['3'],
    checkout: ['Go to checkout'],
  });
});

test('an offline launch never shows a default or a placeholder', async ({
  demo,
  page,
  context,
  configServer,
}) => {
  const cached = {
    theme: ['clay'],
    banner: ['Fresh from the kiln'],
    products: ['6'],
    checkout: ['Pay in one tap'],
  };
  const shown = await recordShownValues(page);
  await demo.open();
  await demo.expectStatus('remote', 'success');
  await configServer.stop();

  await page.reload();
  await demo.expectStatus('cached', 'failed');
  await expect(demo.heading).toBeVisible();
  expect(await shown(), 'with the config server gone').toEqual(cached);

  await context.setOffline(true);
  await demo.open();
  await demo.expectStatus('cached', 'failed');
  await expect(demo.heading).toBeVisible();
  expect(await shown(), 'with the whole network gone').toEqual(cached);
});

test('values survive when only IndexedDB holds them', async ({ demo, page, configServer }) => {
  await demo.open();
  await demo.expectStatus('remote', 'success');
  await demo.switchLive();
  await demo.expectState('Stream', 'off');
  await demo.choose('Theme', 'ocean');
  await demo.press('Fetch');
  await expect(demo.layers('theme')).toHaveText(['slate', 'ocean', 'clay']);
  await expect.poll(() => readIndexedDb(page)).toContain('"theme":"ocean"');
  await configServer.stop();
  await page.addInitScript(() => localStorage.clear());

  await page.reload();

  await demo.expectStatus('cached', 'failed');
  await expect(demo.heading).toHaveText('Fresh from the kiln');
  await expect(demo.layers('theme')).toHaveText(['slate', 'ocean', 'clay']);
});
