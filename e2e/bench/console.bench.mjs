// The console on a template of 2,000 values and 500 conditions, beside one of 20 and 5. Each time
// is taken in the page, from the event to the frame that shows its result.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildCli } from '../../scripts/build-cli.mjs';
import { buildConsole } from '../../scripts/build-console.mjs';
import { launchChrome } from '../support/chrome.mjs';
import { startNode } from '../support/start-node.mjs';
import { tempFolder } from '../support/temp-folder.mjs';
import { largeTemplate } from './large-template.mjs';
import { median, printTable, takeTurns } from './measure.mjs';

const SIZES = ['20', '2000'];
const ROUNDS = 7;

const cli = await buildCli();
buildConsole();
const folder = tempFolder('bench');
const servers = [];

async function startConsole(size) {
  const { conditions, parameters } = largeTemplate(+size);
  const flag = { valueType: 'BOOLEAN', defaultValue: { value: 'true' } };
  writeFileSync(
    join(folder, 'file'),
    JSON.stringify({ conditions, parameters: { flag, ...parameters } }),
  );
  const options = { cwd: folder, env: { ...process.env, XDG_STATE_HOME: folder } };
  execFileSync(process.execPath, [cli, 'publish', 'file', '--to', size, '--yes'], {
    ...options,
    stdio: 'ignore',
  });
  const args = [cli, 'console', '--to', size, '--no-open'];
  const server = await startNode(args, /(http\S+)\s/, options);
  servers.push(server);
  return server.url;
}

/** Runs in the page, before its own scripts. */
function addStopwatch() {
  const { document, requestAnimationFrame } = globalThis;
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const until = async (isShown) => {
    do {
      if (performance.now() > 30_000)
        throw new Error(`The page never came to ${isShown}: ${document.body.innerText}`);
      await frame();
    } while (!isShown());
    return performance.now();
  };
  const find = (selector) => document.querySelector(selector);
  const usable = until(() => find('[role=switch]'));
  const time = async (act, isShown) => {
    const start = performance.now();
    act();
    return (await until(isShown)) - start;
  };
  const type = (field, value) => {
    field.focus();
    field.value = value;
    field.dispatchEvent(new Event('input', { bubbles: true }));
  };
  const says = (text) => () => document.body.textContent.includes(text);
  const press = (text) =>
    [...document.querySelectorAll('button')].find((one) => one.textContent.includes(text)).click();

  globalThis.measure = async () => {
    const times = { 'From the address to a usable list': await usable };
    const flag = find('[role=switch]');
    const counted = time(() => undefined, says('1 change not'));
    times['A switch moves'] = await time(
      () => flag.click(),
      () => flag.ariaChecked === 'false',
    );
    times['The switch is checked and counted'] = await counted;
    const field = find('[aria-label=parameter_0]');
    const checked = time(() => undefined, says('2 changes not'));
    times['A key shows in a value'] = await time(
      () => type(field, 'x'),
      () => true,
    );
    times['The value is checked and counted'] = await checked;
    times['A search narrows the list'] = await time(
      () => type(find('input[type=search]'), 'parameter_19'),
      () => !find('[role=switch]'),
    );
    times['The review shows'] = await time(() => press('Review'), says('Who it reaches'));
    press('Not yet');
    await time(
      () => press('Discard'),
      () => !find('.changed') && says('No changes')(),
    );
    return times;
  };
}

const browser = await launchChrome();
try {
  const addresses = { 20: await startConsole('20'), 2000: await startConsole('2000') };
  const results = await takeTurns(SIZES, ROUNDS, async (size) => {
    const page = await browser.newPage();
    await page.addInitScript(addStopwatch);
    await page.goto(addresses[size]);
    const times = await page.evaluate(() => globalThis.measure());
    await page.waitForLoadState('networkidle');
    await page.close();
    return times;
  });
  const rows = Object.keys(results[20][0]).map((step) => {
    const [small, large] = SIZES.map((size) => median(results[size].map((times) => times[step])));
    return [step, small.toFixed(0), large.toFixed(0), (large / small).toFixed(1)];
  });
  printTable([['Milliseconds', '20 values', '2,000 values', 'Ratio'], ...rows]);
} finally {
  await browser.close();
  await Promise.all(servers.map((server) => server.stop()));
}
