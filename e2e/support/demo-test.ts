import { readFile } from 'node:fs/promises';
import { ConfigServer } from './config-server';
import { demoFiles, Mode } from './demo-files';
import { DemoPage } from './demo-page';
import { DEMO_CONFIG } from './paths';
import { expect, test as base } from './server-test';

export { expect };

/** What a Playwright project chooses. */
export interface DemoOptions {
  mode: Mode;
  /** Starts the demo with its Live switch off. */
  isManual: boolean;
  /** Matches the logged errors that a test causes on purpose. */
  causedError: RegExp | undefined;
}

interface DemoFixtures {
  /** `liveconfig serve --allow-writes`, on a copy of the demo's config. */
  configServer: ConfigServer;
  /** The demo, on another port than its config. It is not open yet. */
  demo: DemoPage;
}

/** Browser tests. Each fails on an uncaught or logged error, and on a request that is not loopback. */
export const test = base.extend<DemoOptions & DemoFixtures>({
  mode: ['zoneless', { option: true }],
  isManual: [false, { option: true }],
  causedError: [undefined, { option: true }],

  async context({ context, causedError }, use) {
    const faults: string[] = [];
    context.on('weberror', (error) => faults.push(`Uncaught: ${error.error().message}`));
    context.on('console', (message) => {
      if (causedError?.test(message.text())) return;
      // Angular logs the errors that it catches. Chrome logs failed requests, which tests cause.
      if (message.type() === 'error' && !message.text().startsWith('Failed to load resource')) {
        faults.push(`Logged: ${message.text()}`);
      }
    });
    // Listening rather than routing: a route would turn off the HTTP cache and real preflights.
    context.on('request', (request) => {
      const { hostname } = new URL(request.url());
      if (!['', '127.0.0.1', 'localhost'].includes(hostname))
        faults.push(`Not loopback: ${request.url()}`);
    });
    await use(context);
    expect(faults).toEqual([]);
  },

  async configServer({ serve }, use) {
    await use(await serve(await readFile(DEMO_CONFIG), '--allow-writes'));
  },

  async demo({ page, listen, configServer, mode, isManual }, use) {
    if (isManual) {
      await page.addInitScript(() => {
        if (location.protocol === 'http:') sessionStorage.setItem('kiln-updates', 'manual');
      });
    }
    await use(new DemoPage(page, await listen(demoFiles(configServer.url, mode)), mode));
  },
});
