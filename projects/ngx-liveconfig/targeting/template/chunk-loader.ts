import { ConfigError } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';

const FAILED_IN_CHROME = /^Failed to fetch dynamically imported module: (https?:\S+)$/;

/**
 * Chrome remembers a failed import until the page reloads, so only another address asks again. If
 * what failed is a chunk that this one shares with other lazy code, Chrome needs a reload.
 */
async function importAfresh<T extends object, K extends keyof T>(
  failure: unknown,
  member: K,
): Promise<T> {
  const address = FAILED_IN_CHROME.exec(ɵjson.messageOf(failure))?.[1];
  if (!address) throw failure;
  const url = new URL(address);
  url.searchParams.set('retry', String(Math.random()));
  const chunk: T = await import(/* @vite-ignore */ /* webpackIgnore: true */ url.href);
  // A bundler may have renamed the chunk's exports.
  if (!(member in chunk)) throw failure;
  return chunk;
}

/**
 * Makes a loader of one export of a lazy chunk. It keeps what has loaded, which is code and no
 * request's state. After a failure, which says what is missing, the next call tries again.
 */
export function chunkLoader<T extends object, K extends keyof T>(
  name: string,
  load: () => Promise<T>,
  member: K,
): () => Promise<T[K]> {
  let loaded: T | undefined;
  return async () => {
    try {
      loaded ??= await load().catch((failure: unknown) => importAfresh<T, K>(failure, member));
      return loaded[member];
    } catch (cause) {
      const message = `The ${name} could not be loaded (${ɵjson.messageOf(cause)}).`;
      throw new ConfigError('network', message, { cause });
    }
  };
}
