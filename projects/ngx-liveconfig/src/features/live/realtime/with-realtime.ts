import { isPlatformServer } from '@angular/common';
import { inject, NgZone, PLATFORM_ID } from '@angular/core';
import {
  ChannelRequest,
  ConfigChannel,
  ConfigError,
  ɵConfigHost,
  ɵisEqual,
} from 'ngx-liveconfig/core';
import { combineLatest, distinctUntilChanged, isObservable, map, Observable } from 'rxjs';
import { RemoteConfigFeature } from '../../../client/remote-config-feature';
import { TAB_PROVIDERS, TabGroup } from '../tabs/tab-group';
import { Connection } from './connection';
import { listenInTab } from './listen-in-tab';
import { observableChannel } from './observable-channel';
import { createPingHandler } from './ping-handler';

/** Options of {@link withRealtime}. */
export interface RealtimeOptions {
  /** Waits up to this many milliseconds before a fetch, to spread a large fleet. Default: 0. */
  readonly randomDelay?: number;
  /**
   * Subscribes to an observable in the leading tab only, as suits a WebSocket. By default every tab
   * does, since a push message may reach just one. A `ConfigChannel` is always the leader's alone.
   */
  readonly leaderOnly?: boolean;
}

function listeningContext({ sync }: ɵConfigHost): ChannelRequest['context'] {
  // The owner is the id and the environment, with the installation id standing in.
  const [ownerId] = JSON.parse(sync.owner() ?? '[""]') as [string];
  return { ...sync.context(), id: sync.context().id || ownerId };
}

/**
 * Fetches, past the interval, whenever a channel emits: an `sseChannel()`, any observable, or with
 * no argument the source's own. `status.connection` shows its state. Does nothing on the server.
 */
export function withRealtime(
  channel?: ConfigChannel | Observable<unknown>,
  options: RealtimeOptions = {},
): RemoteConfigFeature {
  const { randomDelay = 0, leaderOnly } = options;
  if (!(randomDelay >= 0 && randomDelay < Infinity)) {
    throw new ConfigError(
      'invalid-option',
      `randomDelay is ${randomDelay}. Give a finite time of 0 or more.`,
    );
  }
  return {
    ɵproviders: TAB_PROVIDERS,
    ɵattach(host) {
      const given = channel ?? host.options.source.channel;
      if (!isObservable(given) && typeof given?.connect !== 'function') {
        throw new ConfigError(
          'invalid-option',
          `${given ? 'That is not a channel' : 'The source has no channel of its own'}. ` +
            'Give withRealtime() an observable, or sseChannel("/events").',
        );
      }
      if (isPlatformServer(inject(PLATFORM_ID)) || host.options.loadMode === 'local-only') return;

      const { isLeader$ } = inject(TabGroup);
      const zone = inject(NgZone);
      const outsideZone = (step: () => void): void => zone.runOutsideAngular(step);
      const ping = createPingHandler(host, randomDelay);
      const onStale = (): void => outsideZone(ping);
      if (isObservable(given) && !leaderOnly) return listenInTab(host, given, onStale, outsideZone);

      const shared = isObservable(given) ? observableChannel(given) : given;
      const connection = new Connection(host, shared, onStale, outsideZone);
      const target$ = combineLatest([isLeader$, host.changes$]).pipe(
        map(([isLeader]) => (isLeader ? listeningContext(host) : 'standby')),
        distinctUntilChanged((a, b) => ɵisEqual(a, b)),
      );
      connection.aim('connecting');
      // A function that makes headers may use `RemoteConfig`, which is still being built.
      void Promise.resolve().then(() => {
        host.lifetime.add(target$.subscribe((target) => connection.aim(target)));
        host.publish();
      });
    },
  };
}
