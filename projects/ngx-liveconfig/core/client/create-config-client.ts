import { ConfigClient } from './config-client';
import { ConfigOptions } from './config-options';
import { Engine } from './engine';

/**
 * Creates a client for a browser, a worker or Node. It reads storage at once, and fetches from
 * `start()` on. Call `destroy()` to end its timers.
 */
export function createConfigClient(options: ConfigOptions): Required<ConfigClient> {
  const { client, load } = new Engine(options);
  load();
  return client;
}
