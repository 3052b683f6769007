import { join } from 'node:path';
import { buildOnce } from './build-once.mjs';
import { root } from './workspace.mjs';

/** Builds the page that `liveconfig console` serves, unless it was last built from the same files. */
export function buildConsole() {
  buildOnce('projects/console', join(root, 'dist/console'), ['console']);
}
