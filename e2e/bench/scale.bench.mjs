// Compares the work and the memory for 20,000 keys with those for 2,000.
import assert from 'node:assert/strict';
import { call, inBrowser } from './browser.mjs';
import { largeTemplate, user } from './large-template.mjs';
import { judge, median, printTable, takeTurns } from './measure.mjs';

const SIZES = [2000, 20_000];
// Linear growth is 10 and quadratic 100. The margin is for tables that outgrow the CPU's caches.
const LIMIT = 15;
const WARM_UP = 10;
const ROUNDS = 31;

async function heapSize(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  await session.detach();
  return usedSize;
}

await inBrowser(async ({ serve, open }) => {
  const tabs = {};
  const memory = {};
  for (const size of SIZES) {
    const page = (tabs[size] = await open(await serve()));
    // A tiny client first, so that the code is not counted.
    await call(page, 'scale', 'fill', 10);
    const before = await heapSize(page);
    assert.equal(await call(page, 'scale', 'fill', size), size);
    memory[size] = ((await heapSize(page)) - before) / 1000;
    await call(page, 'scale', 'setTemplate', JSON.stringify(largeTemplate(size)));
  }

  const changes = await takeTurns(SIZES, WARM_UP + ROUNDS, async (size) => {
    const sample = await call(tabs[size], 'scale', 'changeAll');
    assert.equal(sample.changed, size);
    return sample;
  });
  const compilations = await takeTurns(SIZES, 2 + 5, async (size) => {
    const sample = await call(tabs[size], 'scale', 'compile');
    assert.equal(sample.issues, 0);
    return sample;
  });
  const evaluations = await takeTurns(SIZES, WARM_UP + ROUNDS, async (size, round) => {
    const sample = await call(tabs[size], 'scale', 'resolve', user(round));
    assert.equal(sample.resolved, size);
    return sample;
  });

  const medians = (samples, field, skipped = WARM_UP) =>
    SIZES.map((size) => median(samples[size].slice(skipped).map((sample) => sample[field])));
  const rows = [
    ['Taking in an answer, ms', ...medians(changes, 'intake')],
    ['Activating and reading all, ms', ...medians(changes, 'activation')],
    ['Memory, kB', ...SIZES.map((size) => memory[size])],
    ['Compiling a template, ms', ...medians(compilations, 'compilation', 2)],
    ['Evaluating it, ms', ...medians(evaluations, 'evaluation')],
  ].map(([name, small, large]) => [name, small, large, large / small]);
  console.log(`Every key changes; medians of ${ROUNDS} rounds, and of 5 compilations`);
  printTable([
    ['keys', ...SIZES, 'ratio'],
    ...rows.map(([name, ...figures]) => [name, ...figures.map((figure) => figure.toFixed(2))]),
  ]);
  for (const [name, , , ratio] of rows) {
    const figure = `${name.split(',')[0]}: ${ratio.toFixed(1)}`;
    judge(`linear, a ratio of at most ${LIMIT}`, ratio <= LIMIT, figure);
  }
});
