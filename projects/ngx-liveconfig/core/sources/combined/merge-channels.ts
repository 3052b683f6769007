import { isObservable, merge, Observable } from 'rxjs';
import { ConfigChannel, ConfigSource } from '../../model/config-source';
import { mergeConnections } from '../../realtime/merge-connections';

/** One channel for all the sources that have one. When one connection is lost, all are made anew. */
export function mergeChannels(sources: readonly ConfigSource[]): ConfigSource['channel'] {
  const channels = sources.flatMap(({ channel }) => channel ?? []);
  if (channels.length < 2) return channels[0];
  if (channels.every(isObservable)) return merge(...(channels as Observable<unknown>[]));
  const connect: ConfigChannel['connect'] = (request) =>
    mergeConnections(
      channels.flatMap((channel) => (isObservable(channel) ? [] : channel.connect(request))),
      channels.filter(isObservable),
    );
  return { connect };
}
