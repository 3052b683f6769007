import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashInputs } from './hash-inputs.mjs';
import { run } from './run.mjs';
import { binOf, root } from './workspace.mjs';

const STAMP = join(root, 'dist/console/inputs.sha256');

/** Builds the page that `liveconfig console` serves, unless it was last built from the same files. */
export function buildConsole() {
  const hash = hashInputs('projects/console');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hash) return;
  const options = { cwd: root, stdio: ['ignore', process.stderr, process.stderr] };
  run(process.execPath, [binOf('@angular/cli', 'ng'), 'build', 'console'], options);
  writeFileSync(STAMP, hash);
}
