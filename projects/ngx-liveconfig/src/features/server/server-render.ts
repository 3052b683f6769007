import { PlatformLocation } from '@angular/common';
import { inject, Injectable, PendingTasks, TransferState } from '@angular/core';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { sendHandover, writeHandover } from './handover';
import { ServerCache } from './server-cache';
import { originOf, resolveUrl } from './server-url';

type Source = ɵEngine['source'];

/** The server's side of one request. Features are shared by all requests, so its state is here. */
@Injectable()
export class ServerRender {
  readonly #page = inject(PlatformLocation);
  readonly #tasks = inject(PendingTasks);
  readonly #transferState = inject(TransferState);
  #answeredAt?: number;

  configure(options: ConfigOptions, given?: string, cache?: ServerCache): Partial<ConfigOptions> {
    const { readyTimeout = 3000, fetchTimeout = 10_000 } = options;
    const origin = originOf(this.#page, given);
    // Ending each request in time bounds every wait, also the app's own for `setContext`.
    const timeout = Math.min(readyTimeout, fetchTimeout);
    return {
      // Storage on a server would be shared by all users.
      storage: undefined,
      fetch: options.fetch ?? ((url, init) => fetch(resolveUrl(url, origin, this.#page), init)),
      // The cache keeps the time itself, so that it can still give its last good answer.
      fetchTimeout: cache ? Infinity : timeout,
      source: cache ? this.#share(options.source, cache, origin, timeout) : options.source,
    };
  }

  attach(engine: ɵEngine): void {
    const { client } = engine;
    // A render has no later moment at which a policy could activate.
    client.fetched$.subscribe(() => engine.state().sync && client.activate());

    let endTask: (() => void) | undefined;
    client.status$.subscribe((status) => {
      if (status.fetch === 'pending') {
        endTask ??= this.#tasks.add();
      } else {
        endTask?.();
        endTask = undefined;
      }
    });
    sendHandover(this.#transferState, () => writeHandover(engine, this.#answeredAt));
  }

  #share(source: Source, cache: ServerCache, origin: string, timeout: number): Source {
    const share = (inner: Source): Source => this.#share(inner, cache, origin, timeout);
    return {
      ...source,
      // A spread leaves out the getters of a class.
      perContext: source.perContext,
      fetch: async (request) => {
        const { state, options } = request.ɵengine!;
        const { owner } = state();
        // A relative URL names another file on each host.
        const parts = [origin, owner.prefix, owner.source, source.perContext && request.context];
        const key = JSON.stringify(parts);
        const { scheduler } = options;
        const { snapshot, at } = await cache.ɵask({ key, source, request, timeout, scheduler });
        this.#answeredAt = at;
        return snapshot;
      },
      ...(source.ɵsharesInner && {
        fetch: (request) => source.fetch({ ...request, ɵshare: share }),
      }),
    };
  }
}
