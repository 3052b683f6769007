import { join } from 'node:path';
import { formatDiagnostics, performCompilation, readConfiguration } from '@angular/compiler-cli';
import { readJson, root } from '../../scripts/workspace.mjs';

export const programRoot = join(root, 'e2e/release/program');

/** Compiles `program/` and its templates against the sources of a checkout. */
export function compileAgainst(checkout) {
  const { options, rootNames, errors } = readConfiguration(programRoot);
  const { paths } = readJson(checkout, 'tsconfig.json').compilerOptions;
  const { diagnostics, program } = performCompilation({
    rootNames,
    options: { ...options, paths, pathsBasePath: checkout },
  });
  const all = [...errors, ...diagnostics];
  return { faults: all.length ? formatDiagnostics(all) : '', program: program.getTsProgram() };
}
