import { Page } from '@playwright/test';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request as forward, ServerResponse } from 'node:http';
import { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { expect, fixtureTest } from '../fixtures/fixture-test';

export { expect };

/** A request to the config backend. */
interface Asked {
  readonly path: string;
  readonly by: 'server' | 'browser';
  readonly user: string | null;
  readonly response: ServerResponse;
}

/** One origin with the app's files, its config backend, and the Angular server behind them. */
export interface RenderedSite {
  readonly url: string;
  readonly asked: Asked[];
  /** What the backend answers. Without values it keeps requests waiting. */
  values?: object;
  /** A page to give in place of a render, as a CDN would. */
  keptPage?: string;
  /** The lines that the server is expected to log. */
  warnings: unknown[];
}

/** Each test has a server process of its own, which must log no error and leave nothing running. */
export const test = fixtureTest('ssr').extend<{ app: RenderedSite }>({
  async app({ build, listen }, use) {
    const server = fork(join(build, '../server/server.mjs'), {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let log = '';
    server.stderr?.on('data', (text) => (log += text));
    try {
      const { port } = await new Promise<AddressInfo>((resolve, reject) => {
        server.once('message', resolve).once('exit', () => reject(new Error(log)));
      });
      const url = await listen((request, response) => {
        const { headers } = request;
        const { pathname: path, searchParams } = new URL(request.url ?? '/', url);
        if (path === '/config.json' || path === '/events') {
          const by = headers['user-agent']?.includes('Chrome') ? 'browser' : 'server';
          app.asked.push({ path, by, user: searchParams.get('user'), response });
          if (path === '/events') {
            response.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders();
          } else if (app.values) {
            response.end(JSON.stringify(app.values));
          }
        } else if (path.endsWith('.js')) {
          response.writeHead(200, { 'Content-Type': 'text/javascript' });
          response.end(readFileSync(join(build, basename(path))));
        } else if (app.keptPage) {
          response.writeHead(200, { 'Content-Type': 'text/html' }).end(app.keptPage);
        } else {
          forward({ host: '127.0.0.1', port, path, headers }, (page) =>
            page.pipe(response.writeHead(page.statusCode ?? 500, page.headers)),
          )
            .on('error', () => response.destroy())
            .end();
        }
      });
      const app: RenderedSite = { url, asked: [], warnings: [] };
      await use(app);
      server.disconnect();
      await expect.poll(() => server.exitCode, { message: 'The server ends by itself' }).toBe(0);
      // zone.js is loaded for every test, and Angular warns of that in the zoneless ones.
      expect(log.split('\n').filter((line) => line && !line.includes('NG0914'))).toEqual(
        app.warnings,
      );
    } finally {
      if (server.kill()) await once(server, 'exit');
    }
  },
});

/** Chooses the app's set-up. See `appConfig`. */
export function choose(page: Page, { url }: RenderedSite, choices: Record<string, unknown>) {
  const cookies = Object.entries(choices).map(([name, value]) => ({
    name,
    value: `${value}`,
    url,
  }));
  return page.context().addCookies(cookies);
}

export function expectLaunch(page: Page, launch: 'stable' | 'crashed') {
  return expect(page.locator('html')).toHaveAttribute('data-launch', launch);
}
