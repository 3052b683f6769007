// Saves a file under `liveconfig serve`, and waits for the DOM of eight tabs.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { buildCli } from '../../scripts/build-cli.mjs';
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
  const server = spawn(process.execPath, [cli, 'serve', file, '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const log = [];
    const address = await new Promise((resolve, reject) => {
      server.once('exit', () => reject(new Error('liveconfig serve has ended.')));
      createInterface(server.stdout)
        .on('line', (line) => log.push(line))
        .once('line', (line) => resolve(/http:\/\/[\d.:]+/.exec(line)[0]));
    });
    const origin = await serve();
    const tabs = [];
    while (tabs.length < TABS) {
      tabs.push(await open(origin));
      await call(tabs.at(-1), 'tabs', 'follow', address, size - 1);
    }
    await setTimeout(3 * PAUSE);

    log.length = 0;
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
      requests: log.filter((line) => line.startsWith('GET /config.json')).length,
    };
  } finally {
    server.kill();
  }
}

await inBrowser(async (browser) => {
  const folder = mkdtempSync(join(tmpdir(), 'liveconfig-bench-'));
  const results = [];
  try {
    for (const size of SIZES) results.push(await timeSaves(browser, size, join(folder, 'a.json')));
  } finally {
    rmSync(folder, { recursive: true });
  }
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
