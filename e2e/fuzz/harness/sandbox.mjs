import { fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after } from 'node:test';
import { launchChrome } from '../../support/chrome.mjs';
import { listen, notFound, scriptPage } from '../../support/servers.mjs';
import { bundle } from './bundle.mjs';

export const HEAP_MIB = 256;
// Far above what any input needs on a busy machine: it catches hangs and blow-ups, not slowness.
const PATIENCE = 20_000;

/** Gives `call(name, ...args)`. After a hang or a crash, the next call gets a new instance. */
function watched(start, patience = PATIENCE) {
  let instance;
  after(() => instance?.stop());
  return async (name, ...args) => {
    instance ??= await start();
    let timer;
    const watchdog = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error(`No answer in ${patience} ms.`)), patience);
    });
    const { result, error } = await Promise.race([instance.call(name, args), watchdog])
      .catch(async (cause) => {
        await instance.stop();
        instance = undefined;
        throw Object.assign(cause, { isFatal: true });
      })
      .finally(() => clearTimeout(timer));
    if (error !== undefined) throw new Error(error);
    return result;
  };
}

/** Runs a subject's functions in a child process with a capped heap. */
export async function inChild(subject) {
  const file = join(await bundle(subject, { platform: 'node' }), 'main.mjs');
  return watched(() => {
    const child = fork(new URL('child.mjs', import.meta.url), [file], {
      execArgv: [`--max-old-space-size=${HEAP_MIB}`],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let log = '';
    let pending;
    child.stderr.on('data', (text) => (log += text));
    child.on('message', (answer) => pending.resolve(answer));
    child.on('close', () => pending.reject(new Error(`The process died.\n${log.slice(0, 1500)}`)));
    return {
      stop: () => child.kill('SIGKILL'),
      call: (name, args) =>
        new Promise((resolve, reject) => {
          pending = { resolve, reject };
          child.send({ name, args });
        }),
    };
  });
}

/** Opens a subject in Chrome with a capped heap. `serve` answers every path but the page's own. */
export async function openPage(folder, serve = notFound) {
  const scripts = { 'main.mjs': readFileSync(join(folder, 'main.mjs')) };
  const body = '<html lang="en"><body>';
  const { origin, close } = await listen(scriptPage(scripts, { body, backend: serve }));
  const browser = await launchChrome(`--js-flags=--max-old-space-size=${HEAP_MIB}`);
  const stop = () => browser.close().finally(close);
  try {
    const page = await browser.newPage();
    await page.goto(origin);
    await page.evaluate(async () => void (globalThis.subject = await import('/main.mjs')));
    // As text, because Playwright's own serializer loses `__proto__`.
    const call = (name, args) =>
      page
        .evaluate(
          async ([name, text]) => {
            try {
              return JSON.stringify({
                result: await globalThis.subject[name](...JSON.parse(text)),
              });
            } catch (error) {
              return JSON.stringify({ error: String(error?.stack ?? error) });
            }
          },
          [name, JSON.stringify(args)],
        )
        .then(JSON.parse);
    return { page, call, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Runs a subject's functions in Chrome. */
export async function inChrome(subject, serve) {
  const folder = await bundle(subject, { platform: 'browser' });
  return watched(async () => {
    const { page, call, stop } = await openPage(folder, serve);
    let calls = 0;
    return {
      stop,
      async call(name, args) {
        // Over thousands of inputs the capped heap fills with what only a forced collection frees.
        if (++calls % 250 === 0) await page.requestGC();
        return call(name, args);
      },
    };
  });
}
