import { test as base } from '@playwright/test';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer, RequestListener, Server } from 'node:http';
import { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ConfigServer, startConfigServer } from './config-server';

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
    const servers: Server[] = [];
    await use(async (listener) => {
      const server = createServer(listener).listen(0, '127.0.0.1');
      servers.push(server);
      await once(server, 'listening');
      return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    });
    for (const server of servers) server.close().closeAllConnections();
  },
});
