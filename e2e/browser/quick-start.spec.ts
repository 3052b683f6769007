import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, fixtureTest } from '../fixtures/fixture-test';
import { ROOT } from '../support/paths';

const test = fixtureTest('quick-start');
const read = (path: string): string => readFileSync(join(ROOT, path), 'utf8');

test.skip(({ mode }) => mode !== 'zoneless', 'The fixture has one mode.');

test("the fixture is the README's quick start, word for word", () => {
  for (const file of ['config-keys.ts', 'app.config.ts', 'shop.ts']) {
    expect(read('README.md')).toContain(read(`e2e/fixtures/quick-start/${file}`));
  }
});

for (const path of ['', 'orders/42/items?page=2']) {
  test(`the quick start finds its config when opened at /shop/${path}`, async ({ page, site }) => {
    const request = page.waitForRequest(/config\.json/);
    await page.goto(site.url + path);
    expect(new URL((await request).url()).pathname).toBe('/shop/config.json');
    await expect(page.getByText('New checkout, 12 items a page')).toBeVisible();
  });
}
