import { Page } from '@playwright/test';
import { RequestListener } from 'node:http';
import { expect, fixtureTest } from '../fixtures/fixture-test';
import { deriveBuild } from './derive-build';

const test = fixtureTest('service-worker');
const DOCUMENT = '/v1/projects/shop/databases/eu/documents/config/default';

/** Like Google's APIs, it answers 400 to a query parameter that it does not know. */
function firestore(greeting: () => string, allowedHeaders: string): RequestListener {
  return ({ method, url }, response) => {
    response.setHeader('Access-Control-Allow-Origin', '*');
    response.setHeader('Access-Control-Allow-Headers', allowedHeaders);
    response.setHeader('Cache-Control', 'no-store');
    if (method === 'OPTIONS') return response.writeHead(204).end();
    if (url !== DOCUMENT) return response.writeHead(400).end('{"error":{"code":400}}');
    const fields = { greeting: { stringValue: greeting() } };
    return response.end(JSON.stringify({ name: DOCUMENT.slice(4), fields }));
  };
}

async function openUnderWorker(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  expect((await page.reload())?.fromServiceWorker()).toBe(true);
}

test('a Firestore document is fresh although a data group holds an old copy', async ({
  page,
  build,
  folder,
  site,
  listen,
}) => {
  let greeting = 'first';
  const url = (await listen(firestore(() => greeting, 'ngsw-bypass'))) + DOCUMENT;
  const fetchThroughWorker = () => page.evaluate(async (url) => (await fetch(url)).text(), url);
  site.folder = deriveBuild(build, folder, 'build-1', url);
  await openUnderWorker(page, site.url);
  await expect(page.getByText('Greeting: first')).toBeVisible();

  // The worker stores an answer after it has passed it on.
  await fetchThroughWorker();
  await expect
    .poll(() => page.evaluate(async (url) => !!(await caches.match(url)), url))
    .toBe(true);
  greeting = 'second';
  await page.getByRole('button', { name: 'Check' }).click();
  await expect(page.getByText('Greeting: second')).toBeVisible();
  expect(await fetchThroughWorker()).toContain('first');
});

test.describe('a host that takes neither the parameter nor the header', () => {
  test.use({ causedError: /ngsw-bypass is not allowed/ });

  test('is read through the worker', async ({ page, build, folder, site, listen }) => {
    const url = (await listen(firestore(() => 'first', 'authorization'))) + DOCUMENT;
    site.folder = deriveBuild(build, folder, 'build-1', url);
    await openUnderWorker(page, site.url);
    await expect(page.getByText('Greeting: first')).toBeVisible();
  });
});
