import type { BuildFailure, Plugin } from 'esbuild';
import { Console } from 'node:console';
import { mkdtemp, readFile, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ConfigKey, ConfigValues, DerivedKey } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError, MISUSE } from '../command';
import { Finding } from '../finding';
import { decodeBytes } from '../input/decode-bytes';
import { findEsbuild } from './find-esbuild';

export const KEYS_OPTIONS = {
  keys: { type: 'string', short: 'k' },
  tsconfig: { type: 'string' },
} as const;

export const TSCONFIG_HELP = `      --tsconfig FILE     For path aliases (default: the tsconfig.json nearest to each file)`;

/** The values of {@link KEYS_OPTIONS}. */
export interface KeysOptions {
  readonly keys?: string;
  readonly tsconfig?: string;
}

/** The keys that a file exports. `keys` includes the inputs of the derived ones. */
export interface AppKeys {
  readonly keys: ConfigKey[];
  readonly derived: DerivedKey[];
}

const COMPILER = 'liveconfig:compiler';
const ASSETS = ['.css', '.scss', '.html', '.svg', '.png', '.jpg', '.webp'];

/** Angular libraries are published half compiled, and load only after the app's compiler has. */
function angularCompiler(): Plugin {
  return {
    name: COMPILER,
    setup(build) {
      build.onResolve({ filter: /^liveconfig:compiler$/ }, async ({ kind, resolveDir }) => {
        const { path } = await build.resolve('@angular/compiler', { kind, resolveDir });
        // A project that uses only the core has no Angular.
        return path ? { path, sideEffects: true } : { path: 'none', namespace: COMPILER };
      });
      build.onLoad({ filter: /^none$/, namespace: COMPILER }, () => ({ contents: '' }));
    },
  };
}

/** TypeScript reads UTF-16, which is what `>` writes in Windows PowerShell, and esbuild does not. */
function utf16Sources(): Plugin {
  return {
    name: 'liveconfig:utf-16',
    setup(build) {
      build.onLoad({ filter: /\.[cm]?ts$/, namespace: 'file' }, async ({ path }) => {
        const bytes = await readFile(path);
        if (!/^(fffe|feff)$/.test(bytes.toString('hex', 0, 2))) return undefined;
        return { contents: decodeBytes(path, bytes).text, loader: 'ts' };
      });
    },
  };
}

async function bundle(file: string, tsconfig: string | undefined, outfile: string): Promise<void> {
  const { build } = findEsbuild(file);
  const path = resolve(file);
  const lines = [
    `import ${JSON.stringify(COMPILER)};`,
    `export * as exported from ${JSON.stringify(path)};`,
  ];
  try {
    await build({
      stdin: { contents: lines.join('\n'), resolveDir: dirname(path) },
      outfile,
      tsconfig,
      bundle: true,
      platform: 'node',
      mainFields: ['module', 'main'],
      format: 'esm',
      target: 'node20',
      loader: Object.fromEntries(ASSETS.map((extension) => [extension, 'text' as const])),
      // For CommonJS packages that ask for Node's own modules.
      banner: {
        js: `const require = process.getBuiltinModule('module').createRequire(${JSON.stringify(path)});`,
      },
      plugins: [angularCompiler(), utf16Sources()],
      logLevel: 'silent',
    });
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    const findings = errors.slice(0, 10).map(({ text, location }): Finding => ({
      file: location?.file ?? file,
      line: location?.line ?? 1,
      column: (location?.column ?? 0) + 1,
      severity: 'error',
      code: 'keys',
      message: `${text}.`,
      cure: text.startsWith('Could not resolve')
        ? 'Install the package, or for a path alias name its tsconfig with --tsconfig.'
        : 'Mend the code, or name a .ts or .js file.',
    }));
    throw new CommandError(MISUSE, `${file} does not compile.`, findings);
  }
}

async function importKeysFile(file: string, tsconfig: string | undefined): Promise<ConfigValues> {
  const folder = await mkdtemp(join(tmpdir(), 'liveconfig-keys-'));
  const outfile = join(folder, 'keys.mjs');
  try {
    await bundle(file, tsconfig, outfile);
    // What the app's code logs, now or in a decoder, must not end up in the command's result.
    globalThis.console = new Console(process.stderr);
    return (await import(pathToFileURL(outfile).href)).exported;
  } catch (error) {
    if (error instanceof CommandError) throw error;
    const cure =
      error instanceof ReferenceError
        ? '\nIt runs in Node, so keep the keys in a file whose imports need no browser as they load.'
        : '';
    throw new CommandError(MISUSE, `${file} failed as it loaded: ${ɵjson.messageOf(error)}${cure}`);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Finds keys at any depth of records and lists, and behind derived keys. */
function collectKeys(exported: ConfigValues): AppKeys {
  const keys: ConfigKey[] = [];
  const derived: DerivedKey[] = [];
  // A set is iterated up to its newest member, and holds each once.
  const queue = new Set<unknown>(Object.values(exported));
  for (const value of queue) {
    if (Array.isArray(value) || value instanceof Map || value instanceof Set) {
      for (const item of value.values()) queue.add(item);
    } else if (!ɵjson.isRecord(value)) {
      continue;
    } else if (typeof value['name'] === 'string' && typeof value['decode'] === 'function') {
      keys.push(value as unknown as ConfigKey);
    } else if ('ɵresolve' in value) {
      derived.push(value as unknown as DerivedKey);
      queue.add(value['inputs']);
    } else if ((Object.getPrototypeOf(value) ?? Object.prototype) === Object.prototype) {
      for (const item of Object.values(value)) queue.add(item);
    }
  }
  return { keys, derived };
}

/** Compiles and runs an app's own TypeScript or JavaScript file, and gives the keys it exports. */
export async function loadKeys({
  keys: file,
  tsconfig,
}: KeysOptions): Promise<AppKeys | undefined> {
  if (file === undefined) {
    if (tsconfig === undefined) return undefined;
    throw new CommandError(MISUSE, '--tsconfig has no use without --keys.');
  }
  for (const path of tsconfig === undefined ? [file] : [file, tsconfig]) {
    const stats = await stat(path).catch(() => undefined);
    if (!stats?.isFile()) throw new CommandError(MISUSE, `There is no file at ${resolve(path)}.`);
  }
  const exported = await importKeysFile(file, tsconfig);
  const found = collectKeys(exported);
  // An app may have no keys yet.
  if (found.keys.length || ['{}', '[]'].includes(JSON.stringify(exported['keys']))) return found;
  throw new CommandError(
    MISUSE,
    `${file} exports no keys. Export them one by one, or in a record or an array.`,
  );
}
