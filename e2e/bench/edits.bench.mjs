// Runs the commands that read and edit a live config of 2,000 values in a folder, beside a Node
// process that does nothing. With keys, the app's keys file is compiled and run each time.
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildCli } from '../../scripts/build-cli.mjs';
import { root } from '../../scripts/workspace.mjs';
import { tempFolder } from '../support/temp-folder.mjs';
import { largeTemplate, times } from './large-template.mjs';
import { median, printTable, takeTurns } from './measure.mjs';
import { usageOf } from './process-usage.mjs';

const SIZE = 2000;
const CONFIGS = {
  flat: Object.fromEntries(times(SIZE, (n) => [`parameter_${n}`, `value ${n}`])),
  template: largeTemplate(SIZE),
};
const KEYS = `import { stringKey } from ${JSON.stringify(join(root, 'projects/ngx-liveconfig/core/public-api.ts'))};
export const keys = Array.from({ length: ${SIZE} }, (_, n) => stringKey('parameter_' + n, ''));`;

/** The seconds that someone waits for a whole process. */
function timeOf(args) {
  const start = performance.now();
  usageOf(args);
  return (performance.now() - start) / 1000;
}

const cli = await buildCli();
const folder = tempFolder('bench');
const rows = [['', 'Seconds', 'Against an empty process']];
symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
writeFileSync(join(folder, 'keys.ts'), KEYS);
for (const [kind, config] of Object.entries(CONFIGS)) {
  const file = join(folder, `${kind}.json`);
  const on = (...args) => [cli, ...args, '--to', join(folder, kind)];
  let turn = 0;
  const runs = {
    empty: () => ['--eval', ''],
    get: () => on('get'),
    set: () => on('set', 'parameter_7', `next ${++turn}`, '--yes'),
    'set with keys': () => [...runs.set(), '--keys', join(folder, 'keys.ts')],
    rollout: () => on('rollout', 'search', String(++turn), '--yes'),
    maintenance: () => on('maintenance', 'on', '--message', `Back ${++turn}`, '--yes'),
    rollback: () => on('rollback', '--yes'),
  };
  writeFileSync(file, JSON.stringify(config));
  await usageOf(on('publish', file, '--yes'));
  const results = await takeTurns(Object.keys(runs), 5, (name) => timeOf(runs[name]()));
  const secondsOf = (name) => median(results[name]);
  for (const name of Object.keys(runs).slice(1)) {
    const seconds = secondsOf(name);
    rows.push([`${name}, ${kind}`, seconds.toFixed(2), (seconds / secondsOf('empty')).toFixed(1)]);
  }
}
printTable(rows);
