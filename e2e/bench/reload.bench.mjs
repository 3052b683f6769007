// Reloads a page that has 2,000 cached flags, here and in four other SDKs.
/* global launched */
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { inBrowser } from './browser.mjs';
import { judge, median, printTable, takeTurns } from './measure.mjs';
import { expected, FLAGS, openSdkTabs } from './sdk-tabs.mjs';

const OURS = ['ngx-liveconfig, localStorage', 'ngx-liveconfig, withPersistence()'];
const BASE = 'Firebase';
const NAMES = [...OURS, BASE, 'GrowthBook', 'Unleash', 'OpenFeature'];
const WARM_UP = 3;
const ROUNDS = 21;
const TARGET = 3.5;

await inBrowser(async (browser) => {
  const tabs = await openSdkTabs(browser, NAMES);
  const samples = await takeTurns(NAMES, WARM_UP + ROUNDS, async (name, round) => {
    const page = tabs[name];
    // Lets the last tab finish its work in the background.
    await setTimeout(40);
    if (round) await page.reload();
    else await page.goto(`${page.url()}?${new URLSearchParams({ sdk: name, flags: FLAGS })}`);
    const { values, ...sample } = await page.evaluate(() => launched);
    assert.deepEqual(JSON.parse(values), expected, name);
    return sample;
  });

  const time = (name, field = 'sinceFirstCall') =>
    median(samples[name].slice(WARM_UP).map((sample) => sample[field]));
  const isAtOnce = (name) => samples[name].every(({ isFirstReadCached }) => isFirstReadCached);
  const lead = (name) => time(BASE) / time(name);
  console.log(`To the first cached value of ${FLAGS}; equal values; medians of ${ROUNDS} reloads`);
  printTable([
    ['', 'ms from first call', `${BASE} ÷ this`, 'ms from navigation', 'first read is cached'],
    ...NAMES.map((name) => [
      name,
      time(name).toFixed(2),
      lead(name).toFixed(1),
      time(name, 'sinceNavigation').toFixed(1),
      isAtOnce(name) ? 'yes' : 'no',
    ]),
  ]);
  for (const name of OURS) {
    judge('the first read is the cached value', isAtOnce(name), name);
    judge(
      `${TARGET} times sooner than ${BASE}`,
      lead(name) >= TARGET,
      `${name}: ${lead(name).toFixed(1)}`,
    );
    judge('sooner than OpenFeature', time(name) < time('OpenFeature'), name);
  }
});
