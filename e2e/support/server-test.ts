import { test as base } from '@playwright/test';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { RequestListener } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ConfigServer, startConfigServer } from './config-server';
import { listen } from './servers.mjs';

export { expect } from '@playwright/test';

interface ServerFixtures {
  /** An empty folder of the test's own. */
  folder: string;
  /** Saves a config file and runs `liveconfig serve` on it. */
  serve: (content: string | Uint8Array, ...flags: string[]) => Promise<ConfigServer>;
  /** Runs an HTTP server on a free loopback port, and resolves to its origin. */
  listen: (listener: RequestListener) => Promise<string>;
}

/** Tests with real servers, which end with the test. */
export const test = base.extend<ServerFixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  async folder({}, use) {
    const folder = await mkdtemp(join(tmpdir(), 'liveconfig-'));
    await use(folder);
    await rm(folder, { recursive: true });
  },

  async serve({ folder }, use) {
    const servers: ConfigServer[] = [];
    let count = 0;
    await use(async (content, ...flags) => {
      const file = join(folder, `config-${++count}.json`);
      await writeFile(file, content);
      const server = await startConfigServer(file, flags);
      servers.push(server);
      return server;
    });
    await Promise.all(servers.map((server) => server.stop()));
  },

  // eslint-disable-next-line no-empty-pattern -- As above.
  async listen({}, use) {
    const closers: (() => void)[] = [];
    await use(async (listener) => {
      const { origin, close } = await listen(listener);
      closers.push(close);
      return origin;
    });
    for (const close of closers) close();
  },
});
