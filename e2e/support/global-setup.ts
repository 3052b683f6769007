import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildConsole } from '../../scripts/build-console.mjs';
import { hashInputs } from '../../scripts/hash-inputs.mjs';
import { CORE_BUNDLE, DEMO_BUILD, ROOT } from './paths';

function runNode(...args: string[]): void {
  execFileSync(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit'] });
}

/** Builds the command and its console, the core as one module, and the demo unless it was last built from the same files. */
export default function globalSetup(): void {
  runNode('scripts/build-cli.mjs');
  buildConsole();
  buildSync({
    entryPoints: [join(ROOT, 'projects/ngx-liveconfig/core/public-api.ts')],
    outfile: CORE_BUNDLE,
    bundle: true,
    format: 'esm',
  });
  const stamp = join(DEMO_BUILD, 'inputs.sha256');
  const hash = hashInputs('projects/demo');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  runNode('node_modules/@angular/cli/bin/ng.js', 'build', 'demo', '--configuration', 'e2e');
  writeFileSync(stamp, hash);
}
