import { readFile, rename, writeFile } from 'node:fs/promises';
import { axeViolations } from '../support/axe';
import { ConfigServer, startConfigServer } from '../support/config-server';
import { DemoPage } from '../support/demo-page';
import { expect, test } from '../support/demo-test';
import { templateWith } from '../support/templates';

async function saveTheme({ file }: ConfigServer, theme: string) {
  await writeFile(file, templateWith({ theme }, await readFile(file, 'utf8')));
}

async function expectTheme(tabs: DemoPage[], theme: string) {
  for (const tab of tabs) await expect(tab.root).toHaveAttribute('data-theme', theme);
}

test('a saved file repaints a stable app, which can roll back or go manual', async ({
  demo,
  page,
  configServer,
  mode,
}) => {
  await demo.open();
  await demo.expectState('Stream', 'open');
  await expectTheme([demo], 'clay');
  if (mode === 'zone.js') {
    // The demo polls too, so the stream, its idle timer and the poll's timer are all pending.
    await expect.poll(() => page.evaluate('getAllAngularTestabilities()[0].isStable()')).toBe(true);
  }

  await saveTheme(configServer, 'plum');
  await expectTheme([demo], 'plum');
  await expect(demo.panel.getByRole('button', { name: 'plum' })).toHaveAttribute(
    'aria-pressed',
    'true',
  );
  if (mode === 'zone.js') return;

  expect(await axeViolations(page)).toEqual([]);
  await demo.press('Roll back');
  await expectTheme([demo], 'clay');
  await demo.choose('Theme', 'moss');
  await expectTheme([demo], 'moss');

  await demo.switchLive();
  await demo.expectState('Stream', 'off');
  await demo.choose('Theme', 'ocean');
  await demo.press('Fetch');
  await expect(demo.layers('theme')).toHaveText(['slate', 'ocean', 'moss']);
});

test.describe('in one mode', () => {
  test.skip(({ mode }) => mode !== 'zoneless', 'Change detection plays no part.');

  test('a save by rename arrives, and a broken save changes nothing', async ({
    demo,
    configServer,
  }) => {
    const { file, output } = configServer;
    const original = await readFile(file, 'utf8');
    const saveByRename = async (text: string) => {
      await writeFile(`${file}.tmp`, text);
      await rename(`${file}.tmp`, file);
    };
    await demo.open();
    await demo.expectState('Stream', 'open');
    await saveByRename(templateWith({ theme: 'ocean' }, original));
    await expectTheme([demo], 'ocean');

    await saveByRename('{ "theme": "plum", ');
    await expect.poll(output).toContain('not valid JSON');
    // A new launch asks the server, so this is the last good file and not just the app's cache.
    await demo.open();
    await demo.expectStatus('remote', 'success');
    await demo.expectState('Stream', 'open');
    await expectTheme([demo], 'ocean');

    await writeFile(file, templateWith({ theme: 'plum' }, original));
    await expectTheme([demo], 'plum');
  });

  test('a reload with a fresh cache opens the stream, and catches up without a download', async ({
    demo,
    page,
    configServer,
  }) => {
    // Holds the stream back, to tell a launch's own fetch from the catch-up. A route would do that
    // too, but turn off the HTTP cache.
    await page.addInitScript(() => {
      const { fetch } = window;
      const released = new Promise((release) => addEventListener('release-stream', release));
      window.fetch = async (url, init) => {
        if (String(url).endsWith('/events')) await released;
        return fetch(url, init);
      };
    });
    await demo.open('/?interval=3600000');
    await demo.expectStatus('remote', 'success');

    await page.reload();
    await demo.expectStatus('cached', 'none');
    // The panel reads the config too, to show what is served.
    await expect(demo.panel.getByRole('button', { name: 'clay', pressed: true })).toBeVisible();
    const before = configServer.requests().length;
    await page.evaluate(() => dispatchEvent(new Event('release-stream')));
    await expect
      .poll(() => configServer.requests().slice(before))
      .toEqual(['GET /events 200', 'GET /config.json 304']);
    await demo.expectStatus('remote', 'success');
    await demo.expectState('Stream', 'open');
    await saveTheme(configServer, 'moss');
    await expectTheme([demo], 'moss');
  });

  test("a save between the launch's fetch and the stream's opening arrives at once", async ({
    demo,
    page,
    configServer,
  }) => {
    // Long timers do nothing, so that neither a poll nor the late check can bring the change.
    await page.addInitScript(() => {
      const { fetch, setInterval, setTimeout } = window;
      const shortOnly =
        (start: typeof setTimeout) =>
        (work: () => void, delay = 0) =>
          start(delay < 10_000 ? work : () => undefined, delay);
      Object.assign(window, {
        setInterval: shortOnly(setInterval as typeof setTimeout),
        setTimeout: shortOnly(setTimeout),
      });
      const released = new Promise((release) => addEventListener('release-stream', release));
      window.fetch = async (url, init) => {
        if (String(url).endsWith('/events')) await released;
        return fetch(url, init);
      };
    });
    await demo.open();
    await demo.expectStatus('remote', 'success');
    await saveTheme(configServer, 'moss');
    await expect.poll(configServer.output).toContain('Reloaded');
    await page.evaluate(() => dispatchEvent(new Event('release-stream')));
    await expectTheme([demo], 'moss');
  });

  test('eight tabs share one stream and one fetch, and outlive their leader', async ({
    demo,
    context,
    configServer,
  }) => {
    test.slow();
    const count = (request: string) =>
      configServer.requests().filter((line) => line.startsWith(request)).length;
    await demo.open();
    await demo.expectState('Stream', 'open');
    const followers: DemoPage[] = [];
    while (followers.length < 7) {
      const tab = new DemoPage(await context.newPage(), demo.url, demo.mode);
      await tab.open();
      await tab.expectStatus('remote', 'success');
      await tab.expectState('Stream', 'standby');
      followers.push(tab);
    }

    // The first change lets the requests of start-up drain before any are counted.
    await saveTheme(configServer, 'ocean');
    await expectTheme([demo, ...followers], 'ocean');
    const before = count('GET /config.json');
    await saveTheme(configServer, 'moss');
    await expectTheme([demo, ...followers], 'moss');
    expect([count('GET /events'), count('GET /config.json') - before]).toEqual([1, 1]);

    // The leader hears of this change and cannot fetch it, so only a catch-up can bring it in.
    await demo.page.evaluate(() => void (window.fetch = () => new Promise(() => undefined)));
    await saveTheme(configServer, 'plum');
    await demo.expectState('Fetch', 'pending');
    await demo.page.close();
    await expectTheme(followers, 'plum');
    const states = await Promise.all(followers.map((tab) => tab.state('Stream').textContent()));
    expect(states.map((state) => state?.trim()).sort()).toEqual([
      'open',
      ...Array(6).fill('standby'),
    ]);
    expect(count('GET /events')).toBe(2);
  });

  test('a server killed mid-stream is found again, with what changed meanwhile', async ({
    demo,
    configServer,
  }) => {
    await demo.open();
    await demo.expectState('Stream', 'open');
    await expectTheme([demo], 'clay');

    await configServer.stop('SIGKILL');
    await demo.expectState('Stream', 'reconnecting');
    await saveTheme(configServer, 'ocean');
    const { port } = new URL(configServer.url);
    const restarted = await startConfigServer(configServer.file, ['--port', port]);
    try {
      await expectTheme([demo], 'ocean');
      await demo.expectState('Stream', 'open');
      await saveTheme(restarted, 'plum');
      await expectTheme([demo], 'plum');
    } finally {
      await restarted.stop();
    }
  });
});
