import type { ConfigHost } from '../../client/config-host';
import { ConfigError } from '../../model/config-error';
import { hashJson } from '../../model/json-value';
import { ConfigSource } from '../../model/config-source';
import { perClient } from '../per-client';
import { Combination } from './combination';
import { Members } from './members';
import { mergeChannels } from './merge-channels';
import { nameSources } from './name-sources';
import { openMember, TimedSource } from './open-member';
import { CombineOptions, createRouter } from './routes';

/**
 * Several named sources as one, fetched side by side. Each has its own interval, backoff and entry
 * in `status.sources`, and keeps its last values while it fails. `details` gives a `sourceName`.
 *
 * @example
 * ```ts
 * combineSources({ cdn: httpSource('/config.json'), flags }, { default: 'cdn', prefixes: { exp_: ['flags', 'cdn'] } })
 * ```
 */
export function combineSources<Name extends string>(
  sources: Readonly<Record<Name, ConfigSource | TimedSource>>,
  options: CombineOptions<NoInfer<Name>> = {},
): ConfigSource {
  const { timeout = 2000, ...routes } = options;
  const named = Object.entries<ConfigSource | TimedSource>(sources).map(
    ([name, given]): [string, TimedSource] => [
      name,
      given && 'source' in given ? given : { source: given },
    ],
  );
  const routeOf = createRouter(Object.keys(sources), routes);
  const stranger = named.find(([, { source }]) => typeof source?.fetch !== 'function');
  if (stranger || !(timeout >= 0)) {
    const problem = stranger
      ? `"${stranger[0]}" is no source`
      : `the timeout is ${timeout}, not 0 or more milliseconds`;
    throw new ConfigError('invalid-option', `In combineSources(), ${problem}.`);
  }
  const plain = named.map(([, { source }]) => source);

  const combinationOf = perClient('combineSources', (host: ConfigHost) => {
    const hosts = new Map(named.map(([name, timed]) => [name, openMember(host, name, timed)]));
    nameSources(host);
    return new Combination(host, new Members(hosts, routeOf, hashJson(routes)), timeout);
  });

  return {
    perContext: plain.some((source) => source.perContext),
    minimumFetchInterval: Math.min(
      ...named.map(
        ([, timed]) => timed.minimumFetchInterval ?? timed.source.minimumFetchInterval ?? 0,
      ),
    ),
    channel: mergeChannels(plain),
    ɵattach: (host) => void combinationOf(host),
    fetch: ({ signal, ɵhost }) => combinationOf(ɵhost).fetch(signal),
  };
}
