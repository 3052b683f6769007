import { build, Plugin } from 'esbuild';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { ROOT } from '../support/paths';
import { expect, test as base } from '../support/server-test';
import { scriptPage } from '../support/servers.mjs';
import type { FirebasePage } from './firebase-app.page';
import { answerInstallations, FirebaseBackend } from './firebase-backend';

export { expect };

declare const site: FirebasePage;

/** Edits that make the installed SDK stand for another release. */
const RELEASES = {
  installed: (code: string) => code,
  'without realtime': (code: string) => code.replace(/(export \{.*) onConfigUpdate,/, '$1'),
  'with other internals': (code: string) =>
    code.replace(/\b_(client|storage|realtimeHandler)\b/g, '_renamed_$1'),
};

type Release = keyof typeof RELEASES;

/** Splits a page of this folder into chunks, by file name. Its entry is `main.js`. */
export async function buildChunks(
  entry: string,
  release: Release = 'installed',
): Promise<Map<string, string>> {
  const edit: Plugin = {
    name: 'release',
    setup: (plugin) =>
      plugin.onLoad({ filter: /@firebase.remote-config.dist/ }, async ({ path }) => ({
        contents: RELEASES[release](await readFile(path, 'utf8')),
      })),
  };
  const { outputFiles } = await build({
    entryPoints: { main: join(ROOT, 'e2e/sources', entry) },
    tsconfig: join(ROOT, 'tsconfig.json'),
    plugins: [edit],
    // As in an Angular build, so that zone.js sees each await.
    supported: { 'async-await': false },
    bundle: true,
    splitting: true,
    format: 'esm',
    outdir: 'unwritten',
    write: false,
  });
  return new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
}

const builds: Partial<Record<Release, Map<string, string>>> = {};

interface FirebaseFixtures {
  release: Release;
  /** The page is open when a test has this, and the app has not been launched. */
  firebase: FirebaseBackend;
  greeting: () => Promise<unknown>;
}

/** Tests of the real SDK. Each ends with a search for secrets, stray requests and uncaught errors. */
export const test = base.extend<FirebaseFixtures>({
  release: ['installed', { option: true }],

  async firebase({ page, listen, release }, use) {
    const chunks = (builds[release] ??= await buildChunks('firebase-app.page.ts', release));
    const backend = new FirebaseBackend();
    const strays = await answerInstallations(page, () => backend.onInstall());
    const printed: string[] = [];
    const uncaught: Error[] = [];
    page.on('console', (message) => printed.push(message.text()));
    page.on('pageerror', (error) => uncaught.push(error));
    await page.clock.install();
    await page.addInitScript(
      (origin) => {
        Object.assign(window, { FIREBASE_REMOTE_CONFIG_URL_BASE: origin });
        // The SDK waits a random number of seconds after a ping.
        Math.random = () => 0.1;
      },
      await listen(backend.listener),
    );
    await page.goto(await listen(scriptPage(Object.fromEntries(chunks))));

    await use(backend);

    const traces = await page.evaluate(() => [
      JSON.stringify({ ...localStorage }),
      ...site.errors.map((error) => `${error.stack} ${error.cause} ${JSON.stringify(error)}`),
    ]);
    // The Installations SDK prints a refusal by itself, in the server's words.
    const ours = printed.filter((text) => !text.startsWith('FirebaseError: Installations:'));
    expect([...traces, ...ours].join('\n')).not.toContain('secret-');
    expect([...strays, ...uncaught]).toEqual([]);
  },

  greeting: ({ page }, use) => use(() => page.evaluate(() => site.config.getByName('greeting'))),
});
