import { spawn } from 'node:child_process';
import { once } from 'node:events';

/**
 * Starts a server in Node, and waits until it prints its address, the first group of `pattern`.
 * @param {string[]} args
 * @param {RegExp} pattern
 * @param {import('node:child_process').SpawnOptionsWithoutStdio} [options]
 */
export async function startNode(args, pattern, options) {
  const child = spawn(process.execPath, args, options);
  const closed = once(child, 'close');
  let output = '';
  /** @type {string} */
  const url = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        const found = pattern.exec((output += text));
        if (found) resolve(found[1]);
      });
    }
    closed.then(() => reject(new Error(`node ${args.join(' ')} ended: ${output}`)), reject);
  });
  /** @param {NodeJS.Signals} [signal] */
  async function stop(signal) {
    child.kill(signal);
    await closed;
    return child.exitCode;
  }
  return { url, output: () => output, stop };
}
