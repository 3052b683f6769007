import { expect as quickExpect } from '@playwright/test';
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { importSource } from '../../scripts/import-source.mjs';
import { launchChrome } from '../support/chrome.mjs';
import { serveExample } from './example-app.mjs';
import { startUnleash } from './start-unleash.mjs';

// After a slow restart the client's backoff may have grown to minutes.
const expect = quickExpect.configure({ timeout: 240_000 });

const variant = (name, value, type = 'string') => ({ name, payload: { type, value } });
const LABELS = { blue: 'Pay now', green: 'Buy' };

describe('a real Unleash server', () => {
  let unleash, library, search, checkout;

  before(async () => {
    library = await importSource('core', 'backends');
    unleash = await startUnleash();
    search = await unleash.createFlag('search');
    checkout = await unleash.createFlag('new_checkout', {
      variants: Object.entries(LABELS).map(([name, label]) => variant(name, label)),
    });
  });

  after(() => unleash?.stop());

  /** The variant of a user's flag, from the server itself. */
  async function variantOf(userId, flag) {
    const headers = { Authorization: unleash.token, Connection: 'close' };
    const { toggles } = await (await fetch(`${unleash.url}?userId=${userId}`, { headers })).json();
    return toggles.find(({ name }) => name === flag)?.variant.name;
  }

  describe('and the example of the manual in a browser', () => {
    let browser, site, page, errors;

    const searchBox = () => page.getByRole('searchbox');
    const button = () => page.getByRole('button');
    const status = () =>
      page.evaluate(async () => {
        const { origin, fetch, lastError } = (await globalThis.config).status();
        return { origin, fetch, error: lastError?.code };
      });
    const signIn = (id) =>
      page.evaluate(async (id) => void (await (await globalThis.config).setContext({ id })), id);

    before(async () => {
      site = await serveExample(unleash);
      browser = await launchChrome();
    });

    after(async () => {
      await browser?.close();
      site?.close();
    });

    beforeEach(async () => {
      await search.turn('off');
      await checkout.turn('off');
      await checkout.change({ percent: 100 });
      await expect.poll(() => variantOf('ann', 'search')).toBeUndefined();
      await expect.poll(() => variantOf('ann', 'new_checkout')).toBeUndefined();
      errors = [];
      page = await browser.newPage();
      page.setDefaultTimeout(240_000);
      page.on('pageerror', (error) => errors.push(error));
      await page.goto(site.origin);
      await expect.poll(status).toMatchObject({ origin: 'remote' });
    });

    afterEach(async () => {
      await page.close();
      assert.deepEqual(errors, []);
    });

    it('follows a flag on and off, although its key has the default true', async () => {
      await expect(searchBox()).toBeHidden();
      await search.turn('on');
      await expect(searchBox()).toBeVisible();
      await search.turn('off');
      await expect(searchBox()).toBeHidden();
    });

    it('is answered with 304 while nothing changes', async () => {
      await page.waitForResponse((response) => response.status() === 304);
      await expect.poll(status).toMatchObject({ fetch: 'success' });
      await expect(searchBox()).toBeHidden();
    });

    it('gives each user their place in a gradual rollout and their variant, as it grows', async () => {
      const users = Array.from({ length: 16 }, (_, n) => `user-${n}`);
      const variants = () => Promise.all(users.map((id) => variantOf(id, 'new_checkout')));
      async function expectPageToShow(expected) {
        for (const [index, id] of users.entries()) {
          await signIn(id);
          await expect(button()).toHaveText(expected[index] ? [LABELS[expected[index]]] : []);
        }
      }

      await checkout.change({ percent: 50 });
      await checkout.turn('on');
      await expect
        .poll(async () => new Set(await variants()))
        .toEqual(new Set(['blue', 'green', undefined]));
      const half = await variants();
      await expectPageToShow(half);

      await signIn(users[half.indexOf(undefined)]);
      await expect(button()).toBeHidden();
      await checkout.change({ percent: 100 });
      await expect(button()).toBeVisible();
      const all = await variants();
      await expectPageToShow(half.map((earlier, index) => earlier ?? all[index]));
    });

    it('keeps its flags while the server is dead, also over a reload, and then catches up', async () => {
      await checkout.turn('on');
      await expect(button()).toBeVisible();
      const label = await button().textContent();
      await page.waitForFunction(
        (text) => JSON.stringify({ ...globalThis.localStorage }).includes(text),
        label,
      );
      await unleash.kill();
      try {
        await expect.poll(status).toMatchObject({ fetch: 'failed', error: 'network' });
        await expect(button()).toHaveText(label);
        await expect(searchBox()).toBeHidden();

        await page.reload();
        await expect.poll(status).toEqual({ origin: 'cached', fetch: 'failed', error: 'network' });
        await expect(button()).toHaveText(label);
        await expect(searchBox()).toBeHidden();
      } finally {
        await unleash.start();
      }
      await search.turn('on');
      await expect(searchBox()).toBeVisible();
      await expect(button()).toHaveText(label);
    });

    it('cannot tell a wrong token from a network failure, and keeps its defaults', async (test) => {
      const wrong = await serveExample({ ...unleash, token: 'default:development.wrong' });
      test.after(wrong.close);
      await page.goto(wrong.origin);
      await expect.poll(status).toEqual({ origin: 'default', fetch: 'failed', error: 'network' });
      await expect(searchBox()).toBeVisible();
    });
  });

  describe('and a client in Node', () => {
    function connect(test, { token = unleash.token, ...options } = {}) {
      const source = library.unleashSource({ url: unleash.url, token });
      const client = library.createConfigClient({ source, logger: { warn() {} }, ...options });
      test.after(client.destroy);
      return client;
    }
    const expectToRead = (client, keys) =>
      expect.poll(async () => (await client.fetch({ force: true }), keys.map(client.get)));

    it('reads each type of payload', async (test) => {
      const { listKey, numberKey, stringKey } = library;
      const payloads = { number: '12.5', csv: 'a,b', json: '{"text":"Grüße"}' };
      for (const [type, value] of Object.entries(payloads))
        await (
          await unleash.createFlag(type, { variants: [variant('a', value, type)] })
        ).turn('on');
      const keys = [numberKey('number'), listKey('csv'), stringKey('json.text')];
      await expectToRead(connect(test), keys).toEqual([12.5, ['a', 'b'], 'Grüße']);
    });

    it("meets constraints on each kind of the context's fields", async (test) => {
      const rules = {
        userId: { operator: 'IN', values: ['ü&1'] },
        appName: { operator: 'IN', values: ['shop'] },
        environment: { operator: 'IN', values: ['live'] },
        appVersion: { operator: 'SEMVER_GT', value: '2.0.0' },
        seats: { operator: 'NUM_GT', value: '4' },
        beta: { operator: 'IN', values: ['true'] },
      };
      for (const name of ['appVersion', 'seats', 'beta']) await unleash.createContextField(name);
      for (const [contextName, rule] of Object.entries(rules)) {
        const constraints = [{ contextName, ...rule }];
        await (await unleash.createFlag(`by_${contextName}`, { constraints })).turn('on');
      }
      const keys = Object.keys(rules).map((field) => library.booleanKey(`by_${field}`));
      const context = {
        ...{ id: 'ü&1', appId: 'shop', environment: 'live', appVersion: '2.1.0' },
        ...{ userProperties: { seats: 5 }, signals: { beta: true } },
      };
      await expectToRead(connect(test, { context }), keys).toEqual(keys.map(() => true));
      await expectToRead(connect(test), keys).toEqual(keys.map(() => false));
    });

    it('is answered with 304 while nothing changes', async (test) => {
      let status;
      const client = connect(test, {
        fetch: (...request) => fetch(...request).then((answer) => (({ status } = answer), answer)),
      });
      await expect.poll(async () => (await client.fetch({ force: true }), status)).toBe(304);
    });

    it('hears of a wrong token as a 401', async (test) => {
      const client = connect(test, { token: 'default:development.wrong' });
      await expect.poll(async () => (await client.fetch({ force: true })).error?.status).toBe(401);
    });

    it('can rely on no flag having a colon in its name', () =>
      assert.rejects(unleash.createFlag('search:variant'), /answered 400/));
  });

  it('leaves no process and no file behind once its parent has hung up', async () => {
    const pids = await unleash.pids();
    assert.equal(pids.length, 2);
    assert.deepEqual(await unleash.stop(), [0, null]);
    for (const pid of pids) assert.throws(() => process.kill(pid, 0), { code: 'ESRCH' });
    assert.equal(existsSync(unleash.folder), false);
  });
});
