import { defineConfig } from '@playwright/test';
import type { EngineOptions } from './engine-test';

// Playwright is only the runner here: it drives no Firefox or WebKit but its own patched builds.
export default defineConfig<EngineOptions>({
  outputDir: '../../.cache/other-browsers-results',
  fullyParallel: true,
  workers: 2,
  reporter: 'list',
  timeout: 240_000,
  // Below the 70 seconds after which the library checks for a ping that it has missed.
  expect: { timeout: 60_000 },
  projects: [
    { name: 'firefox', use: { engineName: 'firefox' } },
    { name: 'webkit', use: { engineName: 'webkit' } },
  ],
});
