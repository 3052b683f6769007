import { createRequire } from 'node:module';
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { peersRoot } from '../../scripts/workspace.mjs';

/** Loads a package of this folder's manifest, which is installed on first use. */
export function requirePeer(name) {
  ensureInstalled(peersRoot);
  return createRequire(import.meta.url)(name);
}
