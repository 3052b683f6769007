import { choose, expect, test } from './rendered-site';
import { changesOf, hydrate } from './watch-page';

const HOUR = 3_600_000;

for (const mode of ['zoneless', 'zone']) {
  test(`hydrates without a repaint or a wait, and then goes live (${mode})`, async ({
    page,
    app,
  }) => {
    await choose(page, app, { [mode]: 1, live: 1 });
    const hydrated = hydrate(page, app.url);
    // Only the server gets an answer, so a browser that waited for one would never be stable.
    await expect.poll(() => app.asked.length).toBe(1);
    const values = { greeting: 'Hello', beta: true };
    app.asked[0].response.end(JSON.stringify(values));

    const html = await hydrated;
    expect(html).toMatch(/>Hello<\/h1>.*>Beta<\/h2>/s);
    expect(await changesOf(page)).toEqual([]);
    expect(app.asked.filter(({ by }) => by === 'server').map(({ path }) => path)).toEqual([
      '/config.json',
    ]);

    await expect.poll(() => app.asked.map(({ path }) => path)).toContain('/events');
    for (const { path, response } of app.asked.slice(1)) {
      if (path === '/config.json') response.end(JSON.stringify(values));
    }
    app.values = { ...values, greeting: 'Pushed' };
    app.asked.find(({ path }) => path === '/events')!.response.write('data: changed\n\n');
    await expect.poll(() => changesOf(page)).toEqual(['Hello > Pushed']);
  });
}

test('keeps markup as text, hydrates a blocking gate and asks no second time', async ({
  page,
  app,
}) => {
  const greeting = '</script><script>document.title = "Ran"</script><!-- <b>&amp;';
  app.values = { greeting, update_policy: { maintenance_message: 'Back at noon' } };
  await choose(page, app, { interval: HOUR });
  expect(await hydrate(page, app.url)).toMatch(/<dialog.*Back at noon.*<\/dialog>/s);
  await expect(page.getByRole('alertdialog')).toContainText('Back at noon');
  await expect(page.locator('main h1')).toHaveText(greeting);
  await expect(page).toHaveTitle('Server rendering fixture');
  expect(await changesOf(page)).toEqual([]);
  expect(app.asked.map(({ by }) => by)).toEqual(['server']);
});

test('keeps two users apart whose renders overlap', async ({ page, browser, app }) => {
  const other = await browser.newPage();
  const errors: string[] = [];
  other.on('pageerror', (error) => errors.push(error.message));
  other.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await choose(page, app, { user: 'user-a', interval: HOUR });
  await choose(other, app, { user: 'user-b', interval: HOUR });
  const first = hydrate(page, app.url);
  await expect.poll(() => app.asked.length).toBe(1);
  const second = hydrate(other, app.url);
  await expect.poll(() => app.asked.map(({ user }) => user)).toEqual(['user-a', 'user-b']);

  // The second render begins and ends within the first one's answer.
  app.asked[0].response.write('{ "greeting": "For user-a",');
  app.asked[1].response.end('{ "greeting": "For user-b" }');
  expect(await second).not.toContain('user-a');
  app.asked[0].response.end('"beta": true }');
  expect(await first).not.toContain('user-b');

  await expect(page.locator('main')).toHaveText('For user-aBeta');
  await expect(other.locator('main')).toHaveText('For user-bClassic');
  expect([await changesOf(page), await changesOf(other), errors]).toEqual([[], [], []]);
  await other.close();
});

test('hydrates a prerendered route, and then takes what the backend has now', async ({
  page,
  app,
}) => {
  expect(await hydrate(page, `${app.url}/prerendered`)).toContain('>From the build</h1>');
  expect(await changesOf(page)).toEqual([]);
  await expect.poll(() => app.asked.map(({ by }) => by)).toEqual(['browser']);
  app.asked[0].response.end('{ "greeting": "Today", "beta": true }');
  await expect.poll(() => changesOf(page)).toEqual(['From the build > Today']);
});

test('lets a newer cache take over after hydration', async ({ page, request, app }) => {
  app.values = { greeting: 'Old', beta: true };
  const oldPage = await (await request.get(app.url)).text();
  app.values = { greeting: 'New' };
  await page.goto(`${app.url}/client`);
  await expect(page.locator('h1')).toHaveText('New');

  Object.assign(app, { values: undefined, keptPage: oldPage });
  await hydrate(page, app.url);
  await expect(page.locator('main')).toHaveText('NewClassic');
  expect((await changesOf(page)).sort()).toEqual(['+ Classic', '- Beta', 'Old > New']);
});

test('renders defaults when the backend hangs, and ends its request', async ({ page, app }) => {
  await choose(page, app, { zone: 1, live: 1, readyTimeout: 1000 });
  app.warnings = [expect.stringContaining('no answer in 1000 ms')];
  expect(await hydrate(page, app.url)).toMatch(/>Default<\/h1>.*>Classic<\/h3>/s);
  expect(await changesOf(page)).toEqual([]);
  const byServer = app.asked.filter(({ by }) => by === 'server');
  expect(byServer.map(({ response }) => response.destroyed)).toEqual([true]);

  const retry = () => app.asked.find(({ by, path }) => by === 'browser' && path !== '/events');
  await expect.poll(() => !!retry()).toBe(true);
  app.values = { greeting: 'Late' };
  retry()!.response.end(JSON.stringify(app.values));
  await expect.poll(() => changesOf(page)).toEqual(['Default > Late']);
});

test('shares one backend request among renders with a server cache', async ({ request, app }) => {
  app.values = { greeting: 'Shared' };
  const render = async (cookie: string) =>
    expect(await (await request.get(app.url, { headers: { cookie } })).text()).toContain(
      '>Shared</h1>',
    );
  await Promise.all(Array.from({ length: 8 }, () => render('cache=1')));
  await render('cache=1');
  expect(app.asked.length).toBe(1);
  await Promise.all([render(''), render('')]);
  expect(app.asked.length).toBe(3);
});
