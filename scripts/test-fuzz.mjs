// Usage: npm run test:fuzz [-- --runs N --seed S FILE...], with files such as `parsers` or `leaks`.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { ensureInstalled } from './ensure-installed.mjs';
import { run } from './run.mjs';
import { root } from './workspace.mjs';

const FILES = ['parsers', 'limits', 'features', 'leaks'];

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string' }, seed: { type: 'string' } },
  allowPositionals: true,
});
const { runs = '1000', seed = `${randomInt(1e9)}` } = values;
const files = positionals.length ? positionals : FILES;
if (
  !/^[1-9]\d*$/.test(runs) ||
  !/^\d+$/.test(seed) ||
  files.some((file) => !FILES.includes(file))
) {
  console.error(`Give --runs and --seed as whole numbers, and any of: ${FILES.join(', ')}.`);
  process.exit(2);
}

ensureInstalled();
const options = { cwd: root, env: { ...process.env, FUZZ_RUNS: runs, FUZZ_SEED: seed } };
if (files.includes('leaks')) run(process.execPath, ['scripts/build.mjs'], options);
console.log(`${runs} inputs for each parser, from seed ${seed}.`);
const { status } = spawnSync(
  process.execPath,
  ['--test', '--test-reporter=spec', ...files.map((file) => `e2e/fuzz/${file}.test.mjs`)],
  { ...options, stdio: 'inherit' },
);
process.exitCode = status ?? 1;
