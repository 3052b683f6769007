import type { FirebasePage } from './firebase-app.page';
import { expect, test } from './firebase-test';

declare const site: FirebasePage;

const HOUR = 3_600_000;
const launch = () => site.launch({ context: { id: 'a' } });
const force = () => site.config.fetch({ force: true }).then(({ outcome }) => outcome);

for (const release of ['installed', 'with other internals'] as const) {
  test.describe(`firebaseSource on the SDK ${release}`, () => {
    test.use({ release });

    test("keeps to the client's interval alone", async ({ page, firebase, greeting }) => {
      const fetch = () => page.evaluate(async () => (await site.config.fetch()).outcome);
      await page.evaluate(launch);
      expect(await greeting()).toBe('hello a');
      expect(await page.evaluate(() => site.zone.hasPendingMacrotasks)).toBe(false);
      await page.clock.fastForward(11.9 * HOUR);
      expect(await fetch()).toBe('throttled');
      await page.clock.fastForward(0.2 * HOUR);
      expect(await fetch()).toBe('unchanged');

      firebase.publish('forced');
      await page.clock.setSystemTime(Date.now() - 48 * HOUR);
      expect(await page.evaluate(force)).toBe('updated');
      expect(firebase.fetches).toHaveLength(3);
    });

    test("leaves an instance's settings and defaults alone, and activates it", async ({
      page,
      firebase,
    }) => {
      const seen = await page.evaluate(async () => {
        const sdk = await site.loadSdk();
        const instance = sdk.getRemoteConfig(site.initialize());
        instance.defaultConfig = { local: 'default' };
        const source = site.firebaseSource(async () => instance, {
          signals: ({ id }) => ({ id: id.toUpperCase() }),
        });
        await site.launch({ source, context: { id: 'a', country: 'AT' } });
        return [site.fetched.values, instance.settings, sdk.getString(instance, 'greeting')];
      });
      expect(seen).toEqual([
        { greeting: 'hello A' },
        { minimumFetchIntervalMillis: 12 * HOUR, fetchTimeoutMillis: 60_000 },
        'hello A',
      ]);
      expect(firebase.lastSignals()).toEqual({ id: 'A' });
    });

    test("never shows the last user's values or sends their signals", async ({
      page,
      firebase,
      greeting,
    }) => {
      await page.evaluate(() =>
        site.launch({
          context: {
            id: 'a',
            appVersion: '2.1',
            audiences: ['unsent'],
            userProperties: { plan: 'pro', level: 1 },
            signals: { level: 0, beta: false, unset: null },
          },
        }),
      );
      const signals = { id: 'a', appVersion: '2.1', plan: 'pro', level: '0', beta: 'false' };
      expect(firebase.lastSignals()).toEqual(signals);

      firebase.onFetch = () => undefined;
      const stalled = page.evaluate(force);
      await expect.poll(() => firebase.fetches).toHaveLength(2);
      firebase.onFetch = () => ({ status: 403 });
      const signedIn = page.evaluate(
        async () => (await site.config.setContext({ id: 'b' })).outcome,
      );
      expect(await greeting()).toBeUndefined();
      firebase.version++;
      firebase.fetches[1].reply(firebase.evaluate(firebase.fetches[1]));
      expect([await stalled, await signedIn]).toEqual(['failed', 'failed']);
      expect(await greeting()).toBeUndefined();

      firebase.onFetch = (request) => firebase.evaluate(request);
      await page.evaluate(force);
      expect(await greeting()).toBe('hello b');
      expect(firebase.lastSignals()).toEqual({ id: 'b' });
    });

    test('reports throttling as a pause that force does not skip', async ({ page, firebase }) => {
      await page.evaluate(() => site.launch({ context: { id: 'a' }, fetchTimeout: 1_000_000 }));
      firebase.onFetch = () => ({ status: 429 });
      await page.evaluate(() => {
        // This stretches the SDK's first backoff past the timeout, as a long outage does.
        Math.random = () => 2000;
        const { setTimeout } = window;
        Object.assign(window, {
          setTimeout(work: () => void, delay = 0) {
            if (delay > 1_000_000) document.title = 'backing off';
            return setTimeout(work, delay);
          },
        });
      });
      const result = page.evaluate(async () => {
        const { error } = await site.config.fetch({ force: true });
        const { outcome } = await site.config.fetch({ force: true });
        return { code: error?.code, hasPause: Number(error?.retryAfter) > 0, outcome };
      });
      if (release !== 'installed') {
        // The SDK's IndexedDB calls take real time, so the clock must not pass a timeout during one.
        await expect(page).toHaveTitle('backing off');
        await page.clock.fastForward(900_000);
      }
      expect(await result).toEqual({ code: 'http-status', hasPause: true, outcome: 'throttled' });
      expect(firebase.fetches).toHaveLength(2);
    });
  });
}

test('firebaseSource is not misled by what the SDK has stored', async ({
  page,
  firebase,
  greeting,
}) => {
  // An earlier launch leaves a signal and a backoff, through the SDK's own calls.
  firebase.onFetch = () => ({ status: 503 });
  await page.evaluate(async () => {
    const sdk = await site.loadSdk();
    const instance = sdk.getRemoteConfig(site.initialize());
    instance.settings.fetchTimeoutMillis = 1500;
    await sdk.setCustomSignals(instance, { plan: 'pro' });
    await sdk.fetchConfig(instance).catch(() => undefined);
  });
  await page.clock.setSystemTime(Date.now() - HOUR);
  await page.reload();
  firebase.onFetch = (request) => firebase.evaluate(request);
  await page.evaluate(launch);
  expect(await greeting()).toBe('hello a');

  // While "no change" is on its way, the SDK stores an answer for somebody else.
  firebase.fetches.length = 0;
  firebase.onFetch = () => undefined;
  const stalled = page.evaluate(force);
  await expect.poll(() => firebase.fetches).toHaveLength(1);
  firebase.onFetch = (request) => firebase.evaluate(request);
  await page.evaluate(async () => {
    const sdk = await site.loadSdk();
    const instance = sdk.getRemoteConfig();
    instance.settings.minimumFetchIntervalMillis = 0;
    await sdk.setCustomSignals(instance, { id: 'b' });
  });
  await page.clock.setSystemTime(Date.now() + 60_000);
  await page.evaluate(async () => {
    const sdk = await site.loadSdk();
    await sdk.fetchAndActivate(sdk.getRemoteConfig());
  });
  expect(firebase.lastSignals()).toEqual({ id: 'b' });
  firebase.fetches[0].reply(firebase.evaluate(firebase.fetches[0]));
  expect(await stalled).toBe('unchanged');
  expect(await greeting()).toBe('hello a');
});

test('firebaseSource gives the version and experiments, and empties without a template', async ({
  page,
  firebase,
}) => {
  const experiment = { variantId: '1', affectedParameterKeys: ['greeting'] };
  firebase.version = 47;
  firebase.extras = {
    experimentDescriptions: [
      { ...experiment, experimentId: '_exp_3' },
      { ...experiment, experimentId: '_exp_rollout_1' },
    ],
  };
  await page.evaluate(launch);
  await page.evaluate(force);
  const { version, meta } = await page.evaluate(() => site.fetched);
  expect(version).toBe('47');
  expect(meta).toEqual({ experiments: { _exp_3: { variant: '1', names: ['greeting'] } } });

  firebase.onFetch = () => ({ body: { state: 'UPDATE' } });
  expect(await page.evaluate(force)).toBe('failed');
  firebase.onFetch = () => ({ body: { state: 'NO_TEMPLATE' } });
  expect(await page.evaluate(force)).toBe('updated');
  expect(await page.evaluate(() => site.fetched.values)).toEqual({});
});

test('firebaseSource sends signals at the limits, and names one past them', async ({
  page,
  firebase,
}) => {
  const many = (count: number, prefix: string) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [prefix + n, n]));
  const send = (signals: Record<string, string | number>) =>
    page.evaluate(
      async (signals) => (await site.config.setContext({ id: 'a', signals })).error?.message,
      signals,
    );
  await page.evaluate(launch);
  expect(await send(many(99, 'x'))).toBeUndefined();
  expect(await send({ ...many(98, 'y'), ['n'.repeat(250)]: 'v'.repeat(500) })).toBeUndefined();
  expect(Object.keys(firebase.lastSignals())).toHaveLength(100);

  expect(await send(many(100, 'x'))).toContain('101 custom signals');
  expect(await send({ ['n'.repeat(251)]: 1 })).toContain('251 characters');
  expect(await send({ token: 'secret-'.padEnd(501) })).toContain('"token" has 501 characters');
  expect(firebase.fetches).toHaveLength(3);
});

test('firebaseSource names a fault of the set-up, and recovers from it', async ({
  page,
  firebase,
  greeting,
}) => {
  const lastError = () => page.evaluate(() => site.errors.at(-1)?.message);
  await page.evaluate(() => site.launch({ source: site.firebaseSource({ apiKey: '' } as never) }));
  expect(await lastError()).toContain('the result of initializeApp()');
  await page.evaluate(() => site.launch({ source: site.firebaseSource(), context: { id: 'a' } }));
  expect(await lastError()).toContain('no default Firebase app');

  const error = { code: 403, status: 'PERMISSION_DENIED', message: 'secret-api-key is suspended' };
  firebase.onInstall = () => ({ status: 403, body: { error } });
  await page.evaluate(() => void site.initialize());
  await page.evaluate(force);
  expect(await lastError()).toContain('Firebase Installations answered 403.');

  firebase.onInstall = () => undefined;
  await page.evaluate(force);
  expect(await greeting()).toBe('hello a');
});
