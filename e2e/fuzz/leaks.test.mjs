import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { bundle } from './harness/bundle.mjs';
import { openPage } from './harness/sandbox.mjs';
import { isLong } from './harness/settings.mjs';

const INJECTORS = isLong ? 1000 : 3;
const ACTIVATIONS = INJECTORS * 10;
const timeout = 120_000 + INJECTORS * 1000;
// The engine's compiled code and caches grow for longer than a short run lasts.
const HEAP_ALLOWANCE = isLong ? 1024 * 1024 : Infinity;

const folder = await bundle('full-app.mjs', { platform: 'browser', isBuilt: true });
const { page, call, stop } = await openPage(folder);
after(stop);
const cdp = await page.context().newCDPSession(page);

async function run(name, ...args) {
  const { result, error } = await call(name, args);
  assert.ifError(error);
  return result;
}

/** Counts until two counts agree, since work under way would hide a leak or pass for one. */
async function census() {
  for (let last; ;) {
    await cdp.send('HeapProfiler.collectGarbage');
    const { nodes, jsEventListeners: listeners } = await cdp.send('Memory.getDOMCounters');
    const counts = { ...(await run('tally')), listeners, nodes };
    if (isDeepStrictEqual(counts, last))
      return { ...counts, heap: (await cdp.send('Runtime.getHeapUsage')).usedSize };
    last = counts;
  }
}

async function expectNoGrowth(t, before, ceilings) {
  const most = Object.entries({ ...before, heap: before.heap + HEAP_ALLOWANCE, ...ceilings });
  for (let looks = 1; ; looks++) {
    const now = await census();
    const grown = most.filter(([name, limit]) => now[name] > limit).map(([name]) => name);
    if (grown.length && looks < 5) continue;
    t.diagnostic(`before ${JSON.stringify(before)}`);
    t.diagnostic(`after  ${JSON.stringify(now)}`);
    return assert.deepEqual(grown, []);
  }
}

test(`${INJECTORS} destroyed injectors leave nothing behind`, { timeout }, async (t) => {
  const panelEvery = isLong ? 20 : INJECTORS;
  await run('restart', Math.ceil(INJECTORS / 10), panelEvery);
  const before = await census();
  await run('restart', INJECTORS, panelEvery);
  const none = { timers: 0, channels: 0, observers: 0, streams: 0, locks: 0, clients: 0 };
  await expectNoGrowth(t, before, none);
});

test(`${ACTIVATIONS} activations leave nothing behind`, { timeout }, async (t) => {
  await run('start', false);
  await run('markHealthy');
  // In a long run, enough to fill the lists of the last so many, such as the devtools' timeline.
  await run('activate', ACTIVATIONS / 10);
  const before = await census();
  for (const [name, count] of Object.entries(before)) assert.ok(count > 0, `It counts no ${name}.`);
  await run('activate', ACTIVATIONS);
  await expectNoGrowth(t, before);
});
