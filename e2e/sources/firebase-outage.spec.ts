import { Page } from '@playwright/test';
import type { Exchange, Reply } from './backend';
import type { FirebasePage } from './firebase-app.page';
import { FirebaseBackend } from './firebase-backend';
import { expect, test } from './firebase-test';

declare const site: FirebasePage;

const launch = () => site.launch({ context: { id: 'a' }, realtime: true });
const connection = (page: Page) => page.evaluate(() => site.config.status().connection);
const pauses = (page: Page) => page.evaluate(() => site.errors.map((error) => error.retryAfter));

/** Waits for one open stream, and for the client to know of it. */
async function listening(page: Page, firebase: FirebaseBackend): Promise<Exchange> {
  await expect.poll(() => firebase.openStreams()).toHaveLength(1);
  await expect.poll(() => connection(page)).toBe('open');
  return firebase.openStreams()[0];
}

/** Makes a forced fetch, which is a round trip that anything already begun will not outlast. */
const settle = (page: Page) => page.evaluate(() => site.config.fetch({ force: true }));

/** The first value may be a catch-up's, but only a push can bring the second. */
async function expectPushes(page: Page, firebase: FirebaseBackend): Promise<void> {
  for (const greeting of ['one', 'two']) {
    firebase.send(firebase.publish(greeting));
    await expect.poll(() => page.evaluate(() => site.config.getByName('greeting'))).toBe(greeting);
  }
}

const OUTAGES: Record<string, (request: Exchange) => Reply | void> = {
  'answers 503': () => ({ status: 503 }),
  'drops connections': ({ response }) => void response.destroy(),
};

for (const [outage, answer] of Object.entries(OUTAGES)) {
  test(`pushes resume after Firebase ${outage}, and the status is true meanwhile`, async ({
    page,
    firebase,
    greeting,
  }) => {
    await page.evaluate(launch);
    const stream = await listening(page, firebase);
    firebase.onStream = firebase.onFetch = answer;
    stream.response.destroy();
    await expect.poll(() => firebase.streams.length).toBeGreaterThan(2);
    await expect.poll(() => connection(page)).toBe('reconnecting');
    // In the SDK, a listener that is added during its backoff ends all reconnecting.
    await page.evaluate(() => dispatchEvent(new Event('offline')));
    await page.evaluate(() => dispatchEvent(new Event('online')));

    firebase.publish('missed');
    firebase.onStream = () => undefined;
    firebase.onFetch = (request) => firebase.evaluate(request);
    await listening(page, firebase);
    await expect.poll(greeting).toBe('missed');
    await expectPushes(page, firebase);
  });
}

test('pushes arrive although an earlier launch has left backoffs in the SDK', async ({
  page,
  firebase,
}) => {
  await page.evaluate(async () => {
    const instance = (await site.loadSdk()).getRemoteConfig(site.initialize());
    const storage = Reflect.get(instance, '_storage');
    const end = Date.now() + 3_600_000;
    await storage.setThrottleMetadata({ backoffCount: 9, throttleEndTimeMillis: end });
    await storage.setRealtimeBackoffMetadata({
      numFailedStreams: 9,
      backoffEndTimeMillis: new Date(end),
    });
  });
  await page.reload();
  await page.evaluate(launch);
  await listening(page, firebase);
  await expectPushes(page, firebase);
});

test('a Firebase stream is not open while Installations is silent', async ({ page, firebase }) => {
  const asked = page.waitForRequest(/installations$/);
  await page.route(/installations$/, () => undefined);
  await page.evaluate(launch);
  await asked;
  await page.clock.runFor(5000);
  expect(await connection(page)).toBe('connecting');
  await page.clock.fastForward(30_000);
  await expect.poll(() => connection(page)).toBe('reconnecting');
  expect(firebase.streams).toEqual([]);
});

test('a hidden tab, which may listen for other tabs, still gets pushes', async ({
  page,
  firebase,
}) => {
  await page.evaluate(launch);
  await listening(page, firebase);
  await expectPushes(page, firebase);
  await page.evaluate(() => {
    Object.defineProperties(document, { hidden: { value: true } });
    document.dispatchEvent(new Event('visibilitychange'));
  });
  await expectPushes(page, firebase);
});

test('a Firebase stream ends with its client', async ({ page, firebase }) => {
  await page.evaluate(launch);
  const stream = await listening(page, firebase);
  await page.evaluate(() => site.config.destroy());
  await expect.poll(stream.isAborted).toBe(true);
});

test('a stream that Firebase ends in good order is replaced with no fetch', async ({
  page,
  firebase,
}) => {
  await page.evaluate(launch);
  const stream = await listening(page, firebase);
  await expectPushes(page, firebase);
  await page.clock.runFor(10_000);
  await settle(page);
  const fetches = firebase.fetches.length;

  stream.response.end(']');
  await expect.poll(() => firebase.streams).toHaveLength(2);
  expect(JSON.parse(firebase.streams[1].body).lastKnownVersionNumber).toBe('3');
  await page.clock.runFor(10_000);
  await settle(page);
  expect(firebase.fetches).toHaveLength(fetches + 1);
  expect(await connection(page)).toBe('open');
  await expectPushes(page, firebase);
});

test('streams that Firebase ends at once are not reopened at once', async ({ page, firebase }) => {
  firebase.onStream = () => ({ body: '[]' });
  await page.evaluate(launch);
  await expect.poll(() => firebase.streams.length).toBeGreaterThan(2);
  await expect.poll(() => connection(page)).toBe('reconnecting');
});

const PAUSES: Record<string, Reply> = {
  'a frame': { body: '[{},\r\n{\n  "retryIntervalSeconds": 600\n}\n]' },
  'Retry-After': { status: 503, headers: { 'Retry-After': '600' } },
};

for (const [where, reply] of Object.entries(PAUSES)) {
  test(`a Firebase stream keeps the pause of ${where}`, async ({ page, firebase }) => {
    firebase.onStream = () => reply;
    await page.evaluate(launch);
    await expect.poll(async () => (await pauses(page))[0]).toBeGreaterThan(570_000);
    firebase.onStream = () => undefined;
    await page.clock.fastForward(500_000);
    await settle(page);
    expect(await connection(page)).toBe('reconnecting');
    expect(firebase.streams).toHaveLength(1);

    await page.clock.fastForward(110_000);
    await listening(page, firebase);
    await expectPushes(page, firebase);
  });
}

test('a version that Firebase announces before it serves it is fetched again', async ({
  page,
  firebase,
  greeting,
}) => {
  await page.evaluate(launch);
  await listening(page, firebase);
  await expectPushes(page, firebase);
  await settle(page);
  let lagging = 2;
  firebase.onFetch = (request) => {
    if (lagging-- === 0) firebase.publish('late');
    return firebase.evaluate(request);
  };
  firebase.send({ latestTemplateVersionNumber: String(firebase.version + 1) });
  await expect.poll(greeting).toBe('late');
});

test('a frame that arrives in pieces, after one that is broken, is read', async ({
  page,
  firebase,
  greeting,
}) => {
  await page.evaluate(launch);
  const { response } = await listening(page, firebase);
  await expectPushes(page, firebase);
  response.write(',\r\n{ broken },\r\n{\n  "unknown": { "note": "}" }, "latestTemplateVersion');
  await settle(page);
  firebase.publish('whole');
  response.write(`Number": "${firebase.version}"\n}\n`);
  await expect.poll(greeting).toBe('whole');
});
