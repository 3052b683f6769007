import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli/liveconfig.mjs');
export const DEMO_BUILD = join(ROOT, 'dist/demo-e2e/browser');
export const DEMO_CONFIG = join(ROOT, 'projects/demo/config.json');
export const CORE_BUNDLE = join(ROOT, 'dist/core-e2e/core.mjs');
