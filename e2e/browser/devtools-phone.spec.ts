import { Locator } from '@playwright/test';
import { expect, fixtureTest } from '../fixtures/fixture-test';

const test = fixtureTest('devtools');

test.skip(({ mode }) => mode !== 'zoneless', 'The fixture has one mode.');
test.use({ hasTouch: true, isMobile: true });

/** The parts that reach past a side of the details, and the controls that cut off their content. */
function overflowing(detail: Locator): Promise<string[]> {
  return detail.evaluate((root) => {
    const { left, right } = root.getBoundingClientRect();
    const sticksOut = (part: Element): boolean => {
      const box = part.getBoundingClientRect();
      return box.width > 0 && (box.left < left || box.right > Math.min(right, innerWidth));
    };
    const isCut = (part: Element): boolean => {
      if (!(part instanceof HTMLInputElement)) return part.scrollWidth > part.clientWidth + 1;
      if (part.type !== 'datetime-local') return false;
      // This field does not scroll, so it is compared with one that has all the room it wants.
      const free = part.cloneNode() as HTMLInputElement;
      free.style.cssText = 'position: absolute; flex: none; width: auto; max-width: none';
      part.after(free);
      const wanted = free.offsetWidth;
      free.remove();
      return wanted > part.offsetWidth;
    };
    return [root, ...root.querySelectorAll('*')]
      .filter((part) => sticksOut(part) || isCut(part))
      .map(({ outerHTML }) => outerHTML.slice(0, 80));
  });
}

for (const colorScheme of ['light', 'dark'] as const) {
  test(`each editor fits a phone of 360 pixels in ${colorScheme}`, async ({ page, site }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width: 360, height: 640 });
    await page.goto(site.url);
    await page.getByRole('button', { name: 'Open config devtools' }).tap();
    const keys = page.getByRole('rowheader').getByRole('button');
    const detail = page.locator('rc-devtools-key-detail');
    await expect(keys).toHaveCount(10);

    for (const key of await keys.all()) {
      const name = await key.locator('code').innerText();
      await key.tap();
      await expect(detail.getByRole('heading', { level: 3 })).toHaveText(name);
      expect.soft(await overflowing(detail), name).toEqual([]);
      for (const control of await detail.locator('form :is(input, textarea, button)').all()) {
        await expect.soft(control, name).toBeInViewport({ ratio: 0.99, timeout: 1000 });
      }
      await detail.getByRole('button', { name: 'Close details' }).tap();
    }
  });
}
