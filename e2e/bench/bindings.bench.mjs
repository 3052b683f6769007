// Changes one of 2,000 keys, each of which a component shows.
import assert from 'node:assert/strict';
import { call, inBrowser } from './browser.mjs';
import { judge, median, printTable, takeTurns } from './measure.mjs';

const BINDINGS = ['injectConfig()', 'select() | async', '*rcIf'];
const KEYS = 2000;
const ROUNDS = 21;

await inBrowser(async ({ serve, open }) => {
  const origin = await serve();
  const tabs = {};
  for (const binding of BINDINGS) {
    tabs[binding] = await open(origin);
    await call(tabs[binding], 'bindings', 'show', binding, KEYS);
  }
  const changed = Array.from({ length: ROUNDS }, (_, round) => round * 97);
  const samples = await takeTurns(BINDINGS, ROUNDS, async (binding, round) => {
    const sample = await call(tabs[binding], 'bindings', 'turnOn', changed[round]);
    assert.deepEqual(sample.rowsOn, changed.slice(0, round + 1), binding);
    return sample;
  });

  const all = (binding, field) => samples[binding].map((sample) => sample[field]);
  const seen = (binding, field) => [...new Set(all(binding, field))].join(' or ');
  console.log(`One of ${KEYS} bound keys changes; counts and median of ${ROUNDS} changes`);
  printTable([
    ['', 'notifications', 'views updated', 'ms to activate and render'],
    ...BINDINGS.map((binding) => [
      binding,
      seen(binding, 'notifications'),
      seen(binding, 'views'),
      median(all(binding, 'time')).toFixed(2),
    ]),
  ]);
  for (const binding of BINDINGS) {
    const isMet = seen(binding, 'notifications') === '1' && seen(binding, 'views') === '1';
    judge('one notification, one view', isMet, binding);
  }
});
