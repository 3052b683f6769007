import { Page } from '@playwright/test';

type ShownValues = Record<string, string[]>;

/**
 * Records each value that the shop's DOM ever holds, from before the app's first script. Observers
 * run before the browser paints, so no frame can show a value that is not recorded.
 * Resolves to a function that reads the record of the current launch.
 */
export async function recordShownValues(page: Page): Promise<() => Promise<ShownValues>> {
  await page.addInitScript(() => {
    const shown: ShownValues = {};
    Object.assign(window, { shownValues: shown });
    const text = (selector: string) => document.querySelector(selector)?.textContent?.trim();
    new MutationObserver(() => {
      const now = {
        theme: document.querySelector('app-root')?.getAttribute('data-theme'),
        banner: text('h1'),
        products: document.querySelectorAll('app-product-grid li').length,
        checkout: text('app-checkout-bar button'),
        placeholder: !!document.querySelector('.placeholder'),
      };
      for (const [name, value] of Object.entries(now)) {
        if (value && shown[name]?.at(-1) !== `${value}`) (shown[name] ??= []).push(`${value}`);
      }
    }).observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
  });
  return () => page.evaluate<ShownValues>('window.shownValues');
}
