import { defineConfig } from '@playwright/test';
import { LOOPBACK_ONLY } from './support/chrome.mjs';
import type { DemoOptions } from './support/demo-test';

// The slowest of the command's specs, which would take `npm test` past ten minutes.
const CLI_EXTRA = [
  '**/src/targets/**/*.spec.ts',
  '**/commands/{gate,publish,set}.spec.ts',
  '**/{agreement,find-esbuild,notes,rollout,run-write,stale,types}.spec.ts',
];
const CONSOLE_BASICS = ['first-change.spec.ts', 'guards.spec.ts'];
const CONSOLE = { actionTimeout: 20_000, contextOptions: { reducedMotion: 'reduce' } } as const;

export default defineConfig<DemoOptions>({
  globalSetup: './support/global-setup.ts',
  tsconfig: './tsconfig.json',
  outputDir: '../test-results',
  forbidOnly: !!process.env['CI'],
  fullyParallel: true,
  workers: 2,
  reporter: 'list',
  // Other steps of `npm test` share the two cores.
  timeout: 90_000,
  expect: { timeout: 20_000 },
  use: {
    viewport: { width: 1360, height: 860 },
    launchOptions: { executablePath: process.env['CHROME_BIN'], args: LOOPBACK_ONLY },
  },
  projects: [
    { name: 'cli', testDir: '../projects/cli', testIgnore: CLI_EXTRA },
    { name: 'cli-extra', testDir: '../projects/cli', testMatch: CLI_EXTRA },
    { name: 'console', testDir: 'console', testMatch: CONSOLE_BASICS, use: CONSOLE },
    { name: 'console-extra', testDir: 'console', testIgnore: CONSOLE_BASICS, use: CONSOLE },
    { name: 'node', testDir: 'node' },
    { name: 's3', testDir: 's3', workers: 1 },
    { name: 'server', testDir: 'server' },
    { name: 'service-worker', testDir: 'service-worker' },
    { name: 'sources', testDir: 'sources' },
    { name: 'zoneless', testDir: 'browser', use: { mode: 'zoneless' } },
    { name: 'zone.js', testDir: 'browser', use: { mode: 'zone.js' } },
  ],
});
