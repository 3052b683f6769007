import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CORE_BUNDLE, DEMO_BUILD, ROOT } from './paths';

const DEMO_INPUTS = [
  'angular.json',
  'package-lock.json',
  'tsconfig.json',
  'projects/demo',
  'projects/ngx-liveconfig',
];

function filesUnder(path: string): string[] {
  return statSync(path).isDirectory()
    ? readdirSync(path).flatMap((name) => filesUnder(join(path, name)))
    : [path];
}

function hashOfDemoInputs(): string {
  const hash = createHash('sha256');
  for (const file of DEMO_INPUTS.flatMap((path) => filesUnder(join(ROOT, path)))) {
    if (!file.endsWith('.spec.ts')) hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

function runNode(...args: string[]): void {
  execFileSync(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit'] });
}

/** Builds the command, the core as one module, and the demo unless it was last built from the same files. */
export default function globalSetup(): void {
  runNode('scripts/build-cli.mjs');
  buildSync({
    entryPoints: [join(ROOT, 'projects/ngx-liveconfig/core/public-api.ts')],
    outfile: CORE_BUNDLE,
    bundle: true,
    format: 'esm',
  });
  const stamp = join(DEMO_BUILD, 'inputs.sha256');
  const hash = hashOfDemoInputs();
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  runNode('node_modules/@angular/cli/bin/ng.js', 'build', 'demo', '--configuration', 'e2e');
  writeFileSync(stamp, hash);
}
