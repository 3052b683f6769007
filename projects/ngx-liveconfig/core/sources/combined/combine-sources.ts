import { Engine, EngineSource } from '../../client/engine';
import { ConfigError } from '../../model/config-error';
import { hashJson } from '../../model/json-value';
import { ConfigSource } from '../../model/config-source';
import { perClient } from '../source-plugins';
import { Combination } from './combination';
import { Members } from './members';
import { mergeChannels } from './merge-channels';
import { openMember, templatesOf, TimedSource } from './open-member';
import { CombineOptions, createRouter } from './routes';

/**
 * Several named sources as one, fetched side by side. Each has its own interval, backoff and entry
 * in `status.sources`, and keeps its last values while it fails. `details` gives a `sourceName`.
 *
 * @example
 * ```ts
 * combineSources({ cdn: httpSource('config.json'), flags }, { default: 'cdn', prefixes: { exp_: ['flags', 'cdn'] } })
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
  const plain: EngineSource[] = named.map(([, { source }]) => source);

  const combinationOf = perClient('combineSources', (engine: Engine) => {
    const engines = new Map(
      named.map(([name, timed]) => [name, openMember(engine, name, timed, routeOf)]),
    );
    engine.use({ templates: [...engines].flatMap(([name, member]) => templatesOf(member, name)) });
    return new Combination(engine, new Members(engines, routeOf, hashJson(routes)), timeout);
  });

  const combined: EngineSource = {
    perContext: plain.some((source) => source.perContext),
    minimumFetchInterval: Math.min(
      ...named.map(
        ([, timed]) => timed.minimumFetchInterval ?? timed.source.minimumFetchInterval ?? 0,
      ),
    ),
    channel: mergeChannels(plain),
    ɵidentify: (...given) =>
      plain.flatMap(({ ɵidentify }) => ɵidentify?.(...given) ?? []).join(' '),
    ɵplugin: (engine) => combinationOf(engine).hooks,
    fetch: (request) => combinationOf(request.ɵengine).fetch(request),
  };
  return combined;
}
