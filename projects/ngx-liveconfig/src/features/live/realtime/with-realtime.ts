import { isPlatformServer } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import { ChannelRequest, ConfigChannel, ConfigError, ConnectionState } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { combineLatest, distinctUntilChanged, isObservable, map, Observable } from 'rxjs';
import { RemoteConfigFeature } from '../../../client/remote-config-feature';
import { TAB_PROVIDERS, TabGroup } from '../tabs/tab-group';
import { CatchUp } from './catch-up';
import { Connection } from './connection';
import { listenInTab } from './listen-in-tab';
import { observableChannel } from './observable-channel';
import { createPingHandler } from './ping-handler';

/** Options of {@link withRealtime}. */
export interface RealtimeOptions {
  /**
   * Waits up to this many milliseconds before a fetch, to spread a large fleet. Default: 0. With
   * 60,000, a ping to a million clients causes 16,667 requests a second.
   */
  readonly randomDelay?: number;
  /**
   * Subscribes to an observable in the leading tab only, as suits a WebSocket. By default every tab
   * does, since a push message may reach just one. A `ConfigChannel` is always the leader's alone.
   */
  readonly leaderOnly?: boolean;
}

function listeningContext({ state, context }: ɵEngine): ChannelRequest['context'] {
  const { owner, context: given } = state();
  return owner.user ? context() : { ...given, id: given.id || '' };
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
    ɵplugin(engine) {
      const given = channel ?? engine.options.source.channel;
      if (!isObservable(given) && typeof given?.connect !== 'function') {
        throw new ConfigError(
          'invalid-option',
          `${given ? 'That is not a channel' : 'The source has no channel of its own'}. ` +
            'Give withRealtime() an observable, or sseChannel("config/events").',
        );
      }
      if (isPlatformServer(inject(PLATFORM_ID)) || engine.options.loadMode === 'local-only') return;

      const tabs = inject(TabGroup);
      const ping = createPingHandler(engine, randomDelay);
      const onStale = (): void => engine.aroundTimers(ping);
      let state: ConnectionState | undefined;
      const report = (next: ConnectionState): void => {
        if (next !== state) engine.publishSoon();
        state = next;
      };
      engine.use({ status: () => ({ connection: state }) });
      if (isObservable(given) && !leaderOnly) return listenInTab(engine, given, onStale, report);

      const shared = isObservable(given) ? observableChannel(given) : given;
      const catchUp = new CatchUp(engine, onStale);
      const connection = new Connection(
        engine,
        shared,
        (event) => catchUp.hear(event),
        (next) => {
          catchUp.follow(next);
          report(next);
        },
        (version) => void catchUp.compare(version),
      );
      // A tab that takes over cannot know what the last leader missed.
      void tabs.isQueued().then((isQueued) => isQueued && catchUp.endLaunch());
      const target$ = combineLatest([tabs.isLeader$, engine.changes$]).pipe(
        map(([isLeader]) => (isLeader ? listeningContext(engine) : 'standby')),
        distinctUntilChanged((a, b) => ɵjson.isEqual(a, b)),
      );
      connection.aim('connecting');
      // A function that makes headers may use `RemoteConfig`, which is still being built.
      void Promise.resolve().then(() => {
        engine.lifetime.add(target$.subscribe((target) => connection.aim(target)));
        engine.publish();
      });
    },
  };
}
