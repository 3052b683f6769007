import { PlatformLocation } from '@angular/common';
import { inject, Injectable, PendingTasks, TransferState } from '@angular/core';
import { ConfigError, ConfigOptions, ConfigSource, ɵConfigHost } from 'ngx-liveconfig/core';
import { HANDOVER_KEY, writeHandover } from './handover';
import { ServerCache } from './server-cache';
import { originOf, resolveUrl } from './server-url';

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
      source: cache ? this.#share(options, cache, origin, timeout) : options.source,
    };
  }

  attach(host: ɵConfigHost): void {
    const { client, sync } = host;
    // A render has no later moment at which a policy could activate.
    client.fetched$.subscribe(() => sync.state() && client.activate());

    let endTask: (() => void) | undefined;
    client.status$.subscribe((status) => {
      if (status.fetch === 'pending') {
        endTask ??= this.#tasks.add();
      } else {
        endTask?.();
        endTask = undefined;
      }
    });
    this.#transferState.onSerialize(HANDOVER_KEY, () => writeHandover(host, this.#answeredAt));
  }

  #share(
    { source, scheduler }: ConfigOptions,
    cache: ServerCache,
    origin: string,
    timeout: number,
  ): ConfigSource {
    if (source.ɵsharesInner) {
      const ɵshare = (inner: ConfigSource): ConfigSource =>
        this.#share({ source: inner, scheduler }, cache, origin, timeout);
      return { ...source, fetch: (request) => source.fetch({ ...request, ɵshare }) };
    }
    if (source.perContext) {
      throw new ConfigError(
        'invalid-option',
        "A server cache would show one user's values to another, because this source answers " +
          'per context. Remove the option "cache" from withTransferState().',
      );
    }
    return {
      ...source,
      fetch: async (request) => {
        // A relative URL names another file on each host.
        const key = JSON.stringify([origin, request.context.appId, request.context.environment]);
        const { snapshot, at } = await cache.ɵask({ key, source, request, timeout, scheduler });
        this.#answeredAt = at;
        return snapshot;
      },
    };
  }
}
