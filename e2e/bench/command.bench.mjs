// Runs `check` and `preview` on large files, beside a process in which the library reads,
// compiles and resolves the same file. Usage: command.bench.mjs [SHAPE...]
import { buildSync } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildCli } from '../../scripts/build-cli.mjs';
import { root } from '../../scripts/workspace.mjs';
import { tempFolder } from '../support/temp-folder.mjs';
import { LARGE_FILES } from './large-files.mjs';
import { user } from './large-template.mjs';
import { judge, median, printTable, takeTurns } from './measure.mjs';
import { usageOf } from './process-usage.mjs';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const COMMANDS = ['check', 'preview'];
const LIBRARY = `
  import { readFileSync } from 'node:fs';
  import { ɵjson } from 'ngx-liveconfig/internal';
  import { compileTemplate } from 'ngx-liveconfig/targeting';
  const [file, context] = process.argv.slice(2);
  const { body } = await ɵjson.readJson(readFileSync(file));
  const { values } = ɵjson.toSnapshot({ values: body });
  if (values.parameters) (await compileTemplate(values)).resolve(JSON.parse(context));`;

const cli = await buildCli();
const folder = tempFolder('bench');
const library = join(root, 'dist/bench/library.mjs');
const file = join(folder, 'config.json');
const context = JSON.stringify(user(1));
const runs = {
  library: [library, file, context],
  check: [cli, 'check', file],
  preview: [cli, 'preview', file, '--context', context],
};

async function measureOn(text) {
  writeFileSync(file, text);
  const results = await takeTurns(Object.keys(runs), ROUNDS, (name) => usageOf(runs[name]));
  return (name, figure) => median(results[name].map((usage) => usage[figure]));
}

buildSync({
  stdin: { contents: LIBRARY, resolveDir: root },
  tsconfig: join(root, 'projects/cli/tsconfig.json'),
  outfile: library,
  bundle: true,
  platform: 'node',
  format: 'esm',
  external: ['re2js'],
});
const rows = [];
for (const shape of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(LARGE_FILES)) {
  const text = LARGE_FILES[shape](1);
  const [full, tenth] = [await measureOn(text), await measureOn(LARGE_FILES[shape](0.1))];
  const own = full('library', 'seconds');
  for (const name of COMMANDS) {
    const [seconds, peak] = [full(name, 'seconds'), full(name, 'megabytes')];
    const growth = seconds / tenth(name, 'seconds');
    const label = `${name}, ${shape}`;
    rows.push({
      label,
      size: text.length / 1e6,
      own,
      seconds,
      ratio: seconds / own,
      growth,
      peak,
    });
  }
}

console.log(`Processor time and peak memory of whole processes; medians of ${ROUNDS}`);
printTable([
  ['', 'file, MB', 'library, s', 'command, s', 'ratio', 'to a tenth', 'peak, MB'],
  ...rows.map(({ label, size, own, seconds, ratio, growth, peak }) => [
    label,
    ...[size, own, seconds, ratio, growth].map((figure) => figure.toFixed(2)),
    peak.toFixed(0),
  ]),
]);
for (const [target, figure, limit] of [
  ["within twice the library's time", 'ratio', 2],
  ['at most ten times as long at ten times the size', 'growth', 10],
  ['under 1 GB', 'peak', 1000],
]) {
  const worst = rows.reduce((a, b) => (b[figure] > a[figure] ? b : a));
  judge(target, worst[figure] <= limit, `${worst[figure].toFixed(1)} for ${worst.label}`);
}
