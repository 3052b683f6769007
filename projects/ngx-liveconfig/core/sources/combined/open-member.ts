import { ConfigContext } from '../../model/config-context';
import type { ConfigHost } from '../../client/config-host';
import { ConfigOptions } from '../../client/config-options';
import { ConfigSnapshot } from '../../model/config-snapshot';
import { createConfigHost } from '../../client/create-config-host';
import { ConfigStorage } from '../../model/config-storage';
import { ConfigSource } from '../../model/config-source';
import { split } from './merge';

/** A source with times of its own. They default to the source's interval and the client's timeout. */
export type TimedSource = Pick<ConfigOptions, 'source' | 'minimumFetchInterval' | 'fetchTimeout'>;

/** The installation id may change when slow storage answers, which concerns no shared source. */
export function contextFor({ perContext }: ConfigSource, { sync }: ConfigHost): ConfigContext {
  return perContext ? sync.fullContext() : sync.context();
}

function storageOf(storage: ConfigStorage, member: string): ConfigStorage {
  // Sources get the parent's installation id, so a member has no use for one of its own.
  const use = <T>(record: string, call: (name: string) => T): T | null =>
    record.endsWith(':installation') ? null : call(`${record}:${encodeURIComponent(member)}`);
  return {
    getItem: (record) => use(record, (name) => storage.getItem(name)),
    ɵpeekItem: (record) => use(record, (name) => storage.ɵpeekItem?.(name) ?? null),
    setItem: (record, text) => use(record, (name) => storage.setItem(name, text)),
    removeItem: (record) => use(record, (name) => storage.removeItem(name)),
  };
}

function passTemplatesUp(member: ConfigHost, parent: ConfigHost, sourceName: string): void {
  for (const { evaluation$, valuesIn } of member.tools?.templates ?? []) {
    const ownValuesIn: typeof valuesIn = (merged) => {
      const part = split(merged as ConfigSnapshot).get(sourceName);
      return part && valuesIn(part);
    };
    const template = { sourceName, evaluation$, valuesIn: ownValuesIn };
    parent.tools = { ...parent.tools, templates: [...(parent.tools?.templates ?? []), template] };
  }
}

/**
 * A client for one source of a combination, which gives it an interval, a backoff and a status of
 * its own. It never reads a cache: its values are stored as part of the parent's.
 */
export function openMember(parent: ConfigHost, name: string, timed: TimedSource): ConfigHost {
  const { source } = timed;
  const { storage, fetchTimeout } = parent.options;
  const member = createConfigHost(
    {
      ...parent.options,
      source: {
        perContext: source.perContext,
        ɵattach: (host) => source.ɵattach?.(Object.assign(host, { parent })),
        fetch: (request) => source.fetch({ ...request, context: parent.sync.fullContext() }),
      },
      minimumFetchInterval: timed.minimumFetchInterval ?? source.minimumFetchInterval,
      fetchTimeout: timed.fetchTimeout ?? fetchTimeout,
      storage: storage && storageOf(storage, name),
      context: contextFor(source, parent),
      online$: parent.online$,
      keys: [],
      defaults: {},
      activation: 'immediate',
      logger: { warn: () => undefined },
    },
    parent.aroundTimers,
    (notify) => notify(),
  );
  // A source may ask its client about pins and kill switches.
  Object.defineProperty(member.featureStatus, 'pinned', {
    enumerable: true,
    get: () => parent.featureStatus.pinned,
  });
  Object.assign(member.store.reader, { immediateNames: parent.store.reader.immediateNames });
  member.events$.subscribe((event) => {
    if (event.type === 'storage-issue') parent.publishSoon(event);
    else if ('error' in event)
      parent.publishSoon({ type: 'source-issue', error: event.error, sourceName: name });
  });
  passTemplatesUp(member, parent, name);
  parent.lifetime.add(member.client.destroy);
  return member;
}
