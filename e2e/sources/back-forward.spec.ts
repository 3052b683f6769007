import config from '../playwright.config';
import { expect, test } from '../support/server-test';
import { Backend } from './backend';
import { bundle, openScript } from './source-page';

test.use({
  // The headless shell has no back-forward cache, and Playwright switches that of Chrome off.
  channel: 'chromium',
  launchOptions: {
    ...config.use?.launchOptions,
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  },
});

test('a page stays in the back-forward cache while other tabs talk, and then catches up', async ({
  context,
  page,
  listen,
}) => {
  const backend = new Backend();
  const eventStreams = [{ type: 'sse', endpoint: { requestUri: '/events' } }];
  let size = 1;
  backend.answer = ({ url, response }) => {
    if (url !== '/events') return { body: { flags: [{ key: 'size', value: size }], eventStreams } };
    return void response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write(':\n');
  };
  const shown = (): string[] =>
    backend.requests.filter(({ url }) => url === '/shown').map(({ body }) => body);
  const origin = await listen(backend.listener);
  const script = bundle(`import { launch } from './back-forward.page'; launch('${origin}');`);
  await openScript(page, listen, script);
  await expect(page).toHaveTitle('open synced');
  const address = page.url();
  await page.goto(await listen((_, response) => response.end('Another site')));

  size = 2;
  const other = await context.newPage();
  const choose = (detail: number): Promise<boolean> =>
    other.evaluate((detail) => dispatchEvent(new CustomEvent('choose', { detail })), detail);
  await other.goto(`${address}?other`);
  await expect(other).toHaveTitle('open synced');
  await choose(5);
  await expect(other).toHaveTitle('open synced');

  await page.evaluate(() => void setTimeout(() => history.back()));
  await expect.poll(shown).toContain('restored 2 5 5');
  await choose(6);
  await expect.poll(shown).toContain('restored 2 6 6');
});
