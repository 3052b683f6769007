import { axeViolations } from '../support/axe';
import { expect, test } from '../support/demo-test';

test.use({ isManual: true });

for (const [colorScheme, width] of [
  ['light', 1360],
  ['dark', 360],
] as const) {
  test(`axe finds nothing in ${colorScheme} at ${width} pixels`, async ({ demo, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 860 });
    await demo.open('/outlet');
    await expect(demo.heading).toHaveText('Outlet');

    await demo.choose('Outlet page', 'Off');
    await demo.choose('Banner', 'Invalid');
    await demo.choose('Payments', 'Off');
    await demo.press('Fetch');
    await expect(demo.devtools).toContainText('2 fetched values wait');
    expect(await axeViolations(page)).toEqual([]);

    await demo.press('Activate');
    await expect(page.getByRole('status')).toContainText('closed');
    expect(await axeViolations(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
}
