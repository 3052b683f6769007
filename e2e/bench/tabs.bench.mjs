// Saves a file under `liveconfig serve`, and waits for the DOM of eight tabs.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { buildCli } from '../../scripts/build-cli.mjs';
import { startNode } from '../support/start-node.mjs';
import { tempFolder } from '../support/temp-folder.mjs';
import { call, inBrowser } from './browser.mjs';
import { judge, median, printTable } from './measure.mjs';

const TABS = 8;
const SIZES = [20, 2000];
const SAVES = 15;
const TARGET = 100;
// Longer than the rest after a fetch, in which the client gathers further changes.
const PAUSE = 500;

const cli = await buildCli();

async function timeSaves({ serve, open }, size, file) {
  const flags = Object.fromEntries(Array.from({ length: size - 1 }, (_, n) => [`flag_${n}`, true]));
  const textWith = (headline) => JSON.stringify({ headline, ...flags }, null, 2);
  writeFileSync(file, textWith('start'));
  const server = await startNode([cli, 'serve', file, '--port', '0'], /(http:\/\/[\d.:]+)[/\s]/);
  try {
    const origin = await serve();
    const tabs = [];
    while (tabs.length < TABS) {
      tabs.push(await open(origin));
      await call(tabs.at(-1), 'tabs', 'follow', server.url, size - 1);
    }
    await setTimeout(3 * PAUSE);

    const logStart = server.output().length;
    const savedAt = [];
    while (savedAt.length < SAVES) {
      const text = textWith(`save ${savedAt.length}`);
      savedAt.push(Date.now());
      writeFileSync(file, text);
      await setTimeout(PAUSE);
    }
    const sentAt = [];
    while (sentAt.length < SAVES) {
      sentAt.push(await call(tabs[0], 'tabs', 'broadcast', textWith(`bare ${sentAt.length}`)));
      await setTimeout(PAUSE);
    }
    const histories = await Promise.all(tabs.map((tab) => call(tab, 'tabs', 'history')));
    await Promise.all(tabs.map((tab) => tab.close()));
    const delays = savedAt.map((at, save) => histories.map((shown) => shown[`save ${save}`] - at));
    assert.ok(delays.flat().every(Number.isFinite), 'A tab never showed one of the saves.');
    return {
      size,
      first: delays.map((all) => Math.min(...all)),
      last: delays.map((all) => Math.max(...all)),
      bare: sentAt.map(
        (at, n) => Math.max(...histories.slice(1).map((got) => got[`bare ${n}`])) - at,
      ),
      requests:
        server
          .output()
          .slice(logStart)
          .match(/^GET \/config\.json/gm)?.length ?? 0,
    };
  } finally {
    await server.stop();
  }
}

await inBrowser(async (browser) => {
  const file = join(tempFolder('bench'), 'a.json');
  const results = [];
  for (const size of SIZES) results.push(await timeSaves(browser, size, file));
  console.log(`From a save to the DOM of ${TABS} tabs; medians of ${SAVES} saves`);
  printTable([
    [
      '',
      'first tab, ms',
      'last tab, ms',
      'slowest, ms',
      'bare channel, ms',
      'last ÷ bare',
      'requests',
    ],
    ...results.map(({ size, first, last, bare, requests }) => [
      `${size} keys`,
      median(first),
      median(last),
      Math.max(...last),
      median(bare),
      (median(last) / Math.max(median(bare), 1)).toFixed(1),
      (requests / SAVES).toFixed(1),
    ]),
  ]);
  for (const { size, last } of results) {
    judge(`under ${TARGET} ms`, median(last) < TARGET, `${size} keys: ${median(last)}`);
  }
});
