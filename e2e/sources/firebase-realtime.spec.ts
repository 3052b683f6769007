import { Page } from '@playwright/test';
import type { FirebasePage } from './firebase-app.page';
import { FirebaseBackend } from './firebase-backend';
import { expect, test } from './firebase-test';

declare const site: FirebasePage;

const launch = () => site.launch({ context: { id: 'a' }, realtime: true });
const state = (page: Page) =>
  page.evaluate(() => `${site.config.status().connection}, ${site.config.status().fetch}`);

/** Waits for the stream and the fetches, after which only a ping can bring a new value. */
async function caughtUp(page: Page, firebase: FirebaseBackend, streams: number): Promise<void> {
  await expect.poll(() => firebase.streams).toHaveLength(streams);
  await expect.poll(() => state(page)).toBe('open, success');
  await page.clock.runFor(1000);
  await page.evaluate(() => site.config.fetch({ force: true }));
}

test('Firebase pings bring values with one fetch each, over one stream at a time', async ({
  page,
  firebase,
  greeting,
}) => {
  await page.evaluate(launch);
  await caughtUp(page, firebase, 1);
  firebase.fetches.length = 0;
  firebase.send(firebase.publish('second'));
  await expect.poll(greeting).toBe('second');
  firebase.send(firebase.publish('third'), firebase.publish('fourth'));
  await expect.poll(greeting).toBe('fourth');
  expect(firebase.fetches).toHaveLength(2);

  await page.evaluate(() => site.config.setContext({ id: 'b' }));
  await caughtUp(page, firebase, 2);
  firebase.send(firebase.publish('fifth'));
  await expect.poll(greeting).toBe('fifth');
  expect(firebase.lastSignals()).toEqual({ id: 'b' });
  await expect.poll(() => firebase.openStreams()).toHaveLength(1);
  expect(await page.evaluate(() => site.errors.length)).toBe(0);

  // The fetch for a ping fails, and is made again.
  firebase.onFetch = () => {
    firebase.onFetch = (request) => firebase.evaluate(request);
    return { status: 502 };
  };
  firebase.send(firebase.publish('sixth'));
  await expect.poll(greeting).toBe('sixth');
  expect(await page.evaluate(() => site.errors.map(({ status }) => status))).toEqual([502]);
});

for (const [announced, fetches] of [
  [1, 1],
  [2, 2],
]) {
  test(`a launch fetches ${fetches} times if version ${announced} is announced while 1 is on its way`, async ({
    page,
    firebase,
  }) => {
    // Time stands nearly still, so that a slow machine reaches no timeout.
    await page.clock.pauseAt(Date.now() + 3_600_000);
    const soon = <T>(read: () => T) => expect.poll(() => page.clock.runFor(50).then(read));
    firebase.onFetch = () => undefined;
    await page.evaluate(() => void site.launch({ context: { id: 'a' }, realtime: true }));
    await soon(() => [firebase.fetches.length, firebase.streams.length]).toEqual([1, 1]);
    firebase.send({ latestTemplateVersionNumber: String(announced) });
    await soon(() => state(page)).toBe('open, pending');
    await page.clock.runFor(1000);

    const [first] = firebase.fetches;
    const outdated = firebase.evaluate(first);
    firebase.version = announced;
    firebase.onFetch = (request) => firebase.evaluate(request);
    first.reply(outdated);
    await soon(() => state(page)).toBe('open, success');
    await page.clock.runFor(1000);
    await soon(() => state(page)).toBe('open, success');
    expect(firebase.fetches).toHaveLength(fetches);
  });
}

test("a project's first Firebase template is announced", async ({ page, firebase, greeting }) => {
  firebase.onFetch = () => ({ body: { state: 'NO_TEMPLATE' } });
  await page.evaluate(launch);
  await caughtUp(page, firebase, 1);
  firebase.onFetch = (request) => firebase.evaluate(request);
  firebase.send(firebase.publish('first'));
  await expect.poll(greeting).toBe('first');
});

test('a Firebase stream outlasts refusals, and rests when it is switched off', async ({
  page,
  firebase,
}) => {
  const errors = () => page.evaluate(() => site.errors.map((e) => e.status ?? e.retryAfter));
  firebase.onStream = () => ({ status: 500 });
  await page.evaluate(launch);
  // One more than the SDK would make.
  for (let attempts = 1; attempts <= 9; attempts++) {
    await expect.poll(errors, { intervals: [20] }).toContain(500);
    await page.evaluate(() => (site.errors.length = 0));
    if (attempts === 9) firebase.onStream = () => undefined;
    await page.clock.fastForward(30_000);
  }
  await expect.poll(() => state(page)).toBe('open, success');

  await expect.poll(() => firebase.openStreams()).toHaveLength(1);
  const opened = firebase.streams.length;
  firebase.send({ featureDisabled: true });
  await expect.poll(errors).toContain(300_000);
  await expect.poll(firebase.streams[opened - 1].isAborted).toBe(true);
  await page.clock.fastForward(280_000);
  await page.evaluate(() => site.config.fetch({ force: true }));
  expect(firebase.streams).toHaveLength(opened);
  await page.clock.fastForward(30_000);
  await expect.poll(() => firebase.streams).toHaveLength(opened + 1);
  expect(await page.evaluate(() => site.zone.hasPendingMacrotasks)).toBe(false);
});

test.describe('a Firebase SDK with other internals', () => {
  test.use({ release: 'with other internals' });

  test('pushes through its public listener', async ({ page, firebase, greeting }) => {
    await page.evaluate(launch);
    await expect.poll(() => state(page)).toBe('open, success');
    await expect.poll(() => firebase.streams).toHaveLength(1);
    for (const text of ['second', 'third']) {
      firebase.send(firebase.publish(text));
      await expect.poll(greeting).toBe(text);
    }
  });
});

test.describe('a Firebase SDK without realtime', () => {
  test.use({ release: 'without realtime' });

  test('fetches, and says once what is missing', async ({ page, firebase, greeting }) => {
    await page.evaluate(launch);
    await page.clock.fastForward(3_600_000);
    expect(await greeting()).toBe('hello a');
    expect(await page.evaluate(() => site.errors.map(({ message }) => message))).toEqual([
      expect.stringContaining('need firebase 12.3'),
    ]);
    expect(firebase.streams).toEqual([]);
  });
});
