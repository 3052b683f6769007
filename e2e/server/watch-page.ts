import { Page } from '@playwright/test';
import { expect, expectLaunch } from './rendered-site';

declare const changes: string[];
declare const ngDevMode: { hydratedComponents: number; componentsSkippedHydration: number };

function recordChanges() {
  const changes: string[] = [];
  Object.assign(window, { changes });
  const observer = new MutationObserver((records) => {
    for (const { type, target, oldValue, addedNodes, removedNodes } of records) {
      if (type === 'characterData' && oldValue !== target.nodeValue) {
        changes.push(`${oldValue} > ${target.nodeValue}`);
      }
      const shown = (nodes: NodeList) =>
        Array.from(nodes).filter((node) => !(node instanceof Comment) && node.nodeValue !== '');
      for (const node of shown(removedNodes)) changes.push(`- ${node.textContent}`);
      for (const node of shown(addedNodes)) changes.push(`+ ${node.textContent}`);
    }
  });
  // The page has been parsed by then, and its modules have not run yet.
  document.addEventListener(
    'readystatechange',
    () =>
      observer.observe(document.querySelector('app-root')!, {
        subtree: true,
        childList: true,
        characterDataOldValue: true,
      }),
    { once: true },
  );
}

/** Opens a rendered page and waits until it is hydrated. Resolves to the HTML that was sent. */
export async function hydrate(page: Page, url: string): Promise<string> {
  await page.addInitScript(recordChanges);
  const response = await page.goto(url);
  await expectLaunch(page, 'stable');
  // The fixture is a development build, in which Angular checks each node and counts.
  expect(await page.evaluate(() => ngDevMode.hydratedComponents)).toBeGreaterThanOrEqual(3);
  expect(await page.evaluate(() => ngDevMode.componentsSkippedHydration)).toBe(0);
  return response!.text();
}

/** Each text or element of the app that has changed since the server's HTML was parsed. */
export function changesOf(page: Page): Promise<string[]> {
  return page.evaluate(() => changes);
}
