import { ConfigContext } from '../../model/config-context';
import { ConfigOptions } from '../../client/config-options';
import { Engine, EngineSource } from '../../client/engine';
import { Hooks } from '../../client/hooks';
import { ConfigStorage } from '../../model/config-storage';
import { ConfigSource } from '../../model/config-source';
import { split } from './merge';
import { RouteOf } from './routes';

/** A source with times of its own. They default to the source's interval and the client's timeout. */
export type TimedSource = Pick<ConfigOptions, 'source' | 'minimumFetchInterval' | 'fetchTimeout'>;

/** The installation id may change when slow storage answers, which concerns no shared source. */
export function contextFor({ perContext }: ConfigSource, parent: Engine): ConfigContext {
  return perContext ? parent.context() : parent.state().context;
}

function storageOf(storage: ConfigStorage, member: string): ConfigStorage {
  // Sources get the parent's installation id, so a member has no use for one of its own.
  const use = <T>(record: string, call: (name: string) => T): T | null =>
    record.endsWith(':installation') ? null : call(`${record}:${encodeURIComponent(member)}`);
  return {
    getItem: (record) => use(record, (name) => storage.getItem(name)),
    ɵmirror: storage.ɵmirror && storageOf(storage.ɵmirror, member),
    setItem: (record, text) => use(record, (name) => storage.setItem(name, text)),
    removeItem: (record) => use(record, (name) => storage.removeItem(name)),
  };
}

/** A member's templates, as they show in the merged snapshots. */
export function templatesOf(member: Engine, sourceName: string): NonNullable<Hooks['templates']> {
  return [...member.hooks]
    .flatMap(({ templates = [] }) => templates)
    .map(({ evaluation$, valuesIn }) => ({
      sourceName,
      evaluation$,
      valuesIn(merged) {
        const part = split(merged).get(sourceName);
        return part && valuesIn({ values: part.values, meta: part.meta });
      },
    }));
}

/**
 * A client for one source of a combination, which gives it an interval, a backoff and a status of
 * its own. It never reads a cache: its values are stored as part of the parent's.
 */
export function openMember(
  parent: Engine,
  name: string,
  timed: TimedSource,
  routeOf: RouteOf,
): Engine {
  const given: EngineSource = timed.source;
  const { perContext, ɵidentify, ɵplugin, ɵsharesInner } = given;
  const { ɵwrapFetch }: EngineSource = parent.options.source;
  const source: EngineSource = {
    ...{ perContext, ɵidentify, ɵplugin, ɵsharesInner, ɵwrapFetch },
    fetch: (request) =>
      given.fetch({
        ...request,
        context: parent.context(),
        fetch: ɵwrapFetch?.(request.fetch) ?? request.fetch,
      }),
  };
  const { storage, fetchTimeout } = parent.options;
  const member = new Engine(
    {
      ...parent.options,
      source,
      minimumFetchInterval: timed.minimumFetchInterval ?? given.minimumFetchInterval,
      fetchTimeout: timed.fetchTimeout ?? fetchTimeout,
      storage: storage && storageOf(storage, name),
      context: contextFor(source, parent),
      online$: parent.online$,
      keys: [],
      defaults: {},
      activation: 'immediate',
      logger: { warn: () => undefined },
    },
    {
      aroundTimers: parent.aroundTimers,
      document: parent.setup.document,
      parent,
      member: { name, routeOf, partOf: (merged) => split(merged).get(name) },
    },
  );
  member.use({
    maxRetryAfter: () => [...parent.hooks].map((hook) => hook.maxRetryAfter?.()).find(Boolean),
  });
  member.events$.subscribe((event) => {
    if (event.type === 'storage-issue') parent.publishSoon(event);
    else if ('error' in event)
      parent.publishSoon({ type: 'source-issue', error: event.error, sourceName: name });
  });
  parent.lifetime.add(member.client.destroy);
  return member;
}
