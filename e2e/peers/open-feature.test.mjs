import { expect } from '@playwright/test';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { after, before, describe, test } from 'node:test';
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { peersRoot } from '../../scripts/workspace.mjs';
import { bundleScript } from '../support/bundles.mjs';
import { launchChrome } from '../support/chrome.mjs';
import { listen, notFound, scriptPage } from '../support/servers.mjs';
import { VENDORS } from './vendor-answers.mjs';

const FLAGS = { checkout: true, size: 5, banner: { text: 'Grüße' } };
const FOR_ANN = { ...FLAGS, user: 'ann', missing: 'default' };
let browser;
let script;

before(async () => {
  ensureInstalled(peersRoot);
  script = bundleScript(readFileSync(join(peersRoot, 'open-feature.page.mjs'), 'utf8'), peersRoot);
  browser = await launchChrome();
});
after(() => browser?.close());

/** Serves the page and the vendor's API, and opens the page. */
async function openApp(t, vendor) {
  const { answer, change } = VENDORS[vendor];
  const service = { flags: { ...FLAGS, late: 'remote' }, isDown: false };
  const flagsFor = (id) => ({ ...service.flags, user: id ?? 'anonymous' });
  const streams = new Set();
  const backend = async (request, response) => {
    const url = new URL(request.url, 'http://127.0.0.1');
    if (!url.pathname.startsWith('/api')) return notFound(request, response);
    if (service.isDown) return response.writeHead(503).end();
    if (url.pathname.startsWith('/api/stream')) {
      response.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders();
      streams.add(response.on('close', () => streams.delete(response)));
      return;
    }
    const body = JSON.parse((await text(request).catch(() => '')) || 'null');
    if (request.method === 'POST' && !body) return response.writeHead(400).end();
    const json = JSON.stringify(answer({ url, body, flagsFor }));
    const headers = { 'X-SSE-Support': 'enabled', 'Cache-Control': 'no-store' };
    response
      .writeHead(200, { 'Content-Type': 'application/json; charset=utf-8', ...headers })
      .end(json);
  };
  const { origin, close } = await listen(scriptPage({ 'main.js': script }, { backend }));

  const context = await browser.newContext();
  const strays = [];
  await context.route(
    (url) => url.origin !== origin,
    (route) => (strays.push(route.request().url()), route.abort()),
  );
  t.after(async () => {
    await context.close();
    close();
    assert.deepEqual(strays, []);
  });
  const page = await context.newPage();
  const until = (read) => expect.poll(read, { timeout: 60_000, intervals: [50] });
  const app = {
    service,
    run: (code) => page.evaluate(code),
    until: (code) => until(() => page.evaluate(code)),
    async load(fetchState) {
      await page.goto(`${origin}/?vendor=${vendor}`);
      await app.until('app.fetchState()').toBe(fetchState);
    },
    async publish(flags) {
      if (change) await until(() => streams.size).toBeGreaterThan(0);
      service.flags = flags;
      for (const stream of streams) stream.write(change(flagsFor));
      await app.run('app.poll?.()');
    },
  };
  await app.load('success');
  return app;
}

for (const [vendor, { isLocal }] of Object.entries(VENDORS)) {
  describe(`openFeatureSource with the provider for ${vendor}`, () => {
    test('reads each type, a late key, a change and a deletion', async (t) => {
      const app = await openApp(t, vendor);
      assert.deepEqual(await app.run('app.values()'), FOR_ANN);
      assert.equal(await app.run('app.readLate()'), 'remote');
      await app.publish({ checkout: false, size: 0, late: 'changed' });
      await app
        .until('app.values()')
        .toEqual({ ...FOR_ANN, checkout: false, size: 0, banner: null });
      assert.equal(await app.run('app.readLate()'), 'changed');
    });

    test("gives no user another's flags, also while the service is down", async (t) => {
      const app = await openApp(t, vendor);
      app.service.isDown = true;
      const { outcome } = await app.run(`app.client.setContext({ id: 'bob' })`);
      assert.equal(outcome, isLocal ? 'updated' : 'failed');
      app.service.isDown = false;
      await app.run('app.client.fetch({ force: true })');
      await app.until('app.values().user').toBe('bob');
      assert.deepEqual(await app.run('app.users'), ['nobody', 'ann', 'nobody', 'bob']);
    });

    test('starts from the cache while the service is down, and then catches up', async (t) => {
      const app = await openApp(t, vendor);
      await app.run('app.readLate()');
      await app.until(`JSON.stringify(localStorage).includes('remote')`).toBe(true);
      app.service.isDown = true;
      await app.load('failed');
      assert.deepEqual(await app.run('[app.values(), app.readLate()]'), [FOR_ANN, 'remote']);
      Object.assign(app.service, { isDown: false, flags: { ...FLAGS, size: 6 } });
      await app.until('app.values()').toEqual({ ...FOR_ANN, size: 6 });
      assert.deepEqual(await app.run('app.users'), ['ann']);
    });

    if (!['LaunchDarkly', 'GrowthBook', 'Unleash'].includes(vendor)) return;
    test('counts a declared key as used at once, and any other only when it is read', async (t) => {
      const app = await openApp(t, vendor);
      await app.until('app.counted').toContain('size');
      assert.ok(!(await app.run('app.counted')).includes('late'));
      await app.run('app.readLate()');
      await app.until('app.counted').toContain('late');
    });
  });
}
