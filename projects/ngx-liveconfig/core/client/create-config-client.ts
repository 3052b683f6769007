import { ConfigClient } from './config-client';
import { ConfigOptions } from './config-options';
import { createConfigHost } from './create-config-host';
import { Wrapper } from '../io/runtime';

/**
 * Creates a client for a browser, a worker or Node. It reads storage at once, and fetches from
 * `start()` on. Call `destroy()` to end its timers.
 */
export function createConfigClient(options: ConfigOptions): ConfigClient {
  const directly: Wrapper = (step) => step();
  const host = createConfigHost(options, directly, directly);
  host.sync.load();
  return host.client;
}
