import { Expected, expect, test as base } from './engine-test';

const stored = (theme: string): unknown => expect.stringContaining(`"${theme}"`);

const test = base.extend<{
  /** Starts the browser, waits until the app looks like this, and kills the browser. */
  visit: (window: 'normal' | 'private', expected: Expected) => Promise<void>;
}>({
  async visit({ engine, site }, use) {
    let count = 0;
    await use(async (window, expected) => {
      const name = String(++count);
      // Without the copy in localStorage, a cached value can only have come from IndexedDB.
      const browser = await engine.launch(`${site.url}/?no-mirror&report=${name}`, window);
      await expect
        .poll(() => site.sights.get(name) ?? {})
        .toMatchObject({ ...expected, storageIssues: '' });
      await browser.stop();
    });
  },
});

test('the first render after a reload shows cached values', async ({ driver, site, see }) => {
  await driver.get(site.url);
  await see({ theme: 'clay', origin: 'remote', database: stored('clay') });

  site.isDown = true;
  await driver.navigate().refresh();
  await see({ firstTheme: 'clay', origin: 'cached', fetch: 'failed', storageIssues: '' });

  site.isDown = false;
  site.save({ theme: 'moss' });
  await driver.navigate().refresh();
  await see({ theme: 'moss', origin: 'remote', database: stored('moss'), storageIssues: '' });
});

test('IndexedDB keeps a config of a megabyte through a killed browser', async ({ site, visit }) => {
  site.save({ theme: 'clay', filler: 'x'.repeat(1_000_000) });
  await visit('normal', { theme: 'clay', origin: 'remote', database: stored('clay') });

  site.isDown = true;
  await visit('normal', { theme: 'clay', origin: 'cached', fetch: 'failed' });
});

test('a private window stores in IndexedDB, and leaves nothing behind', async ({ site, visit }) => {
  await visit('private', { theme: 'clay', origin: 'remote', database: stored('clay') });

  site.isDown = true;
  await visit('private', { theme: 'slate', origin: 'default', fetch: 'failed' });
});
