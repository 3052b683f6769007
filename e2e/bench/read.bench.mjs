// Reads one of 2,000 flags, here and in four other SDKs.
import assert from 'node:assert/strict';
import { call, inBrowser } from './browser.mjs';
import { judge, median, printTable, takeTurns } from './measure.mjs';
import { expected, FLAGS, openSdkTabs } from './sdk-tabs.mjs';

const BASE = 'Map.get';
const OURS = 'ngx-liveconfig, localStorage';
const PEERS = ['Firebase', 'GrowthBook', 'Unleash', 'OpenFeature'];
const NAMES = [BASE, OURS, ...PEERS];
const WARM_UP = 6;
const ROUNDS = 30;

await inBrowser(async (browser) => {
  const tabs = await openSdkTabs(browser, NAMES);
  const samples = await takeTurns(NAMES, WARM_UP + ROUNDS, async (name) => {
    const { time, sweeps, flagsOn } = await call(tabs[name], 'sdks', 'timeReads', 20);
    assert.equal(flagsOn, sweeps * expected.filter(Boolean).length, name);
    return (time * 1e6) / (sweeps * FLAGS);
  });

  const time = (name) => median(samples[name].slice(WARM_UP));
  const ratio = (name, base = BASE) => time(name) / time(base);
  console.log(`One of ${FLAGS} flags; equal values; medians of ${ROUNDS} rounds`);
  printTable([
    ['', 'ns', `× ${BASE}`],
    ...NAMES.map((name) => [name, time(name).toFixed(1), ratio(name).toFixed(1)]),
  ]);
  const [next] = PEERS.toSorted((a, b) => time(a) - time(b));
  judge(`at most 2 × ${BASE}`, ratio(OURS) <= 2, ratio(OURS).toFixed(2));
  judge('ahead of all', ratio(next, OURS) > 1, `${ratio(next, OURS).toFixed(1)} × ${next}'s speed`);
});
