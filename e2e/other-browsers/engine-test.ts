import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WebDriver } from 'selenium-webdriver';
import { buildFixture } from '../fixtures/build-fixture';
import type { Sight } from '../fixtures/other-browsers/sight';
import { expect, test as base } from '../support/server-test';
import { Engine, engines } from './engines';
import { Programs } from './programs';
import { Site } from './site';

export { expect };

export interface EngineOptions {
  engineName: keyof typeof engines;
}

/** Some of a {@link Sight}, as values or matchers. */
export type Expected = Partial<Record<keyof Sight, unknown>>;

interface EngineFixtures {
  engine: Engine;
  driver: WebDriver;
  site: Site;
  /** Waits until the driver's current tab looks like this. */
  see: (expected: Expected) => Promise<void>;
}

/** Tests of `e2e/fixtures/other-browsers`, each with a browser and a site of its own. */
export const test = base.extend<EngineOptions & EngineFixtures, { build: string }>({
  engineName: ['firefox', { option: true }],

  build: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
    async ({}, use) => use(await buildFixture('other-browsers')),
    { scope: 'worker', timeout: 300_000 },
  ],

  async engine({ engineName }, use, testInfo) {
    const programs = new Programs(await mkdtemp(join(tmpdir(), 'liveconfig-')));
    try {
      await use(await engines[engineName](programs));
    } finally {
      await programs.stopAll();
      await testInfo.attach('browser log', { body: programs.log });
      await rm(programs.home, { recursive: true, maxRetries: 10 });
    }
  },

  driver: async ({ engine }, use) => use(await engine.drive()),

  async site({ build, listen }, use) {
    const site = new Site(build);
    site.url = await listen(site.listener);
    await use(site);
  },

  async see({ driver }, use) {
    // A page that is still loading has no `look`, or loses the script. Both are tried again.
    const look = (): Promise<object> =>
      driver.executeScript<Sight>('return look()').catch((error: unknown) => ({ error }));
    await use((expected) => expect.poll(look).toMatchObject(expected));
  },
});
