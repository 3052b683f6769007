import { endWith, filter, isObservable, map, merge, Observable, takeWhile } from 'rxjs';
import { ConfigChannel, ConfigSource } from '../../model/config-source';

/** One channel for all the sources that have one. When one connection is lost, all are made anew. */
export function mergeChannels(sources: readonly ConfigSource[]): ConfigSource['channel'] {
  const channels = sources.flatMap(({ channel }) => channel ?? []);
  if (channels.length < 2) return channels[0];
  if (channels.every(isObservable)) return merge(...(channels as Observable<unknown>[]));
  const connect: ConfigChannel['connect'] = (request) =>
    merge(
      ...channels.map((channel) =>
        isObservable(channel)
          ? channel.pipe(map(() => 'stale' as const))
          : channel.connect(request).pipe(endWith(undefined)),
      ),
    ).pipe(
      takeWhile((event) => event !== undefined),
      // One channel at rest does not close the others.
      filter((event) => event !== 'closed'),
    );
  const ɵopensLate = channels.some((channel) => !isObservable(channel) && channel.ɵopensLate);
  return { connect, ɵopensLate };
}
