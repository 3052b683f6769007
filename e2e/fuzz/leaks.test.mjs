import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { bundle } from './harness/bundle.mjs';
import { growthOf, measureHeap } from './harness/heap.mjs';
import { openPage } from './harness/sandbox.mjs';
import { isLong } from './harness/settings.mjs';

const INJECTORS = isLong ? 1000 : 3;
const ACTIVATIONS = INJECTORS * 10;
const timeout = 120_000 + INJECTORS * 1000;
// For the engine's own caches, which take a long run's warm-up to fill.
const HEAP_ALLOWANCE = 128 * 1024;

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
    if (isDeepStrictEqual(counts, last)) return counts;
    last = counts;
  }
}

async function expectNoGrowth(t, before, work, ceilings) {
  const heap = isLong && (await measureHeap(cdp));
  await work();
  const most = Object.entries({ ...before, ...ceilings });
  for (let looks = 1; ; looks++) {
    const now = await census();
    const grown = most.filter(([name, limit]) => now[name] > limit).map(([name]) => name);
    if (grown.length && looks < 5) continue;
    t.diagnostic(`before ${JSON.stringify(before)}`);
    t.diagnostic(`after  ${JSON.stringify(now)}`);
    assert.deepEqual(grown, []);
    break;
  }
  if (!heap) return;
  const growth = growthOf(heap, await measureHeap(cdp));
  t.diagnostic(`heap growth in bytes ${JSON.stringify(growth)}`);
  assert.ok(growth.total <= HEAP_ALLOWANCE, 'The heap has grown.');
}

test(`${INJECTORS} destroyed injectors leave nothing behind`, { timeout }, async (t) => {
  const panelEvery = isLong ? 20 : INJECTORS;
  await run('restart', Math.ceil(INJECTORS / 10), panelEvery);
  const before = await census();
  const none = { timers: 0, channels: 0, observers: 0, streams: 0, locks: 0, clients: 0 };
  await expectNoGrowth(t, before, () => run('restart', INJECTORS, panelEvery), none);
});

test(`${ACTIVATIONS} activations leave nothing behind`, { timeout }, async (t) => {
  await run('start', false);
  await run('markHealthy');
  // In a long run, enough to fill the lists of the last so many, such as the devtools' timeline.
  await run('activate', ACTIVATIONS / 10);
  const before = await census();
  for (const [name, count] of Object.entries(before)) assert.ok(count > 0, `It counts no ${name}.`);
  await expectNoGrowth(t, before, () => run('activate', ACTIVATIONS));
});
