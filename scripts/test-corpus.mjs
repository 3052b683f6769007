// Usage: npm run test:corpus -- FOLDER [--verbose] [--command]
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ensureInstalled } from './ensure-installed.mjs';
import { runAndReport } from './test-run/run-lanes.mjs';
import { nodeTests } from './test-run/steps.mjs';

await runAndReport(() => {
  const { values, positionals } = parseArgs({
    options: { verbose: { type: 'boolean' }, command: { type: 'boolean' } },
    allowPositionals: true,
  });
  if (positionals.length !== 1) {
    throw new Error('Usage: npm run test:corpus -- FOLDER [--verbose] [--command]');
  }
  ensureInstalled();
  const subject = values.command ? 'command' : 'library';
  const CORPUS = resolve(process.env.INIT_CWD ?? '', positionals[0]);
  const options = { env: { CORPUS, CORPUS_VERBOSE: values.verbose }, timeout: 30 * 60_000 };
  return [[nodeTests(`corpus:${subject}`, [`e2e/corpus/${subject}.test.mjs`], options)]];
});
