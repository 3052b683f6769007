import type { ConfigHost } from '../client/config-host';
import { ConfigError } from '../model/config-error';

/** Keeps a source's state apart for each client, since on a server one source serves many. */
export function perClient<T>(
  sourceName: string,
  create: (host: ConfigHost) => T,
): (host?: ConfigHost) => T {
  const states = new WeakMap<ConfigHost, T>();
  return (host) => {
    if (!host) {
      throw new ConfigError(
        'invalid-option',
        `${sourceName}() must be asked by a client. A wrapper has to pass on the whole request.`,
      );
    }
    const state = states.get(host) ?? create(host);
    states.set(host, state);
    return state;
  };
}
