import type * as Esbuild from 'esbuild';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { CommandError, MISUSE } from '../command';

/**
 * The ways from an app to an esbuild, each through the packages that depend on it: under pnpm an
 * app sees only what it declares. The builders come first, as a hoisted copy may be of any age.
 */
const ROUTES = [
  ['@angular/build'],
  ['@angular-devkit/build-angular', '@angular/build'],
  ['ng-packagr'],
  [],
];

function follow(start: string, route: readonly string[]): string | undefined {
  const requests = [...route.map((name) => `${name}/package.json`), 'esbuild'];
  try {
    return requests.reduce((from, request) => createRequire(from).resolve(request), start);
  } catch {
    return undefined;
  }
}

/** The app's own esbuild, looked for from its keys file, the current folder and the command. */
export function findEsbuild(keysFile: string): typeof Esbuild {
  for (const start of [resolve(keysFile), resolve('package.json'), import.meta.url]) {
    for (const route of ROUTES) {
      const path = follow(start, route);
      if (path) return createRequire(start)(path);
    }
  }
  throw new CommandError(
    MISUSE,
    `--keys needs esbuild to compile ${keysFile}, and found none.\n` +
      'Install the packages of your app, since Angular\'s builder has one, or run "npm install --save-dev esbuild".',
  );
}
