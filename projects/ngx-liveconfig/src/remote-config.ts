import {
  computed,
  DestroyRef,
  inject,
  Injectable,
  InjectionToken,
  NgZone,
  Signal,
  signal,
  untracked,
} from '@angular/core';
import {
  ConfigClient,
  ConfigError,
  ConfigHost,
  ConfigOptions,
  ConfigStatus,
  createConfigClient,
  ReadableKey,
  ɵcreateScheduler,
} from 'ngx-liveconfig/core';

export const CONFIG_OPTIONS = new InjectionToken<ConfigOptions>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'CONFIG_OPTIONS' : '',
);

/** Creates the client of the current injector. */
function injectHost(): ConfigHost {
  const options = inject(CONFIG_OPTIONS, { optional: true });
  if (!options) {
    throw new ConfigError(
      'missing-provider',
      typeof ngDevMode === 'undefined' || ngDevMode
        ? 'RemoteConfig is not set up. Add provideRemoteConfig({ source: httpSource("/config.json") }) ' +
            'to the providers of your application config or root NgModule.'
        : 'Add provideRemoteConfig().',
    );
  }
  const zone = inject(NgZone);
  const timers = options.scheduler ?? ɵcreateScheduler();
  let host!: ConfigHost;
  // Timers inside the zone would keep the app unstable; notifications outside it would not repaint.
  const client = zone.runOutsideAngular(() =>
    createConfigClient({
      ...options,
      scheduler: {
        now: () => timers.now(),
        schedule: (work, delay) => zone.runOutsideAngular(() => timers.schedule(work, delay)),
      },
      plugins: [(created) => (host = created), ...(options.plugins ?? [])],
    }),
  );
  inject(DestroyRef).onDestroy(client.destroy);
  return host;
}

/** The app's config: every member of `ConfigClient`, and signals. See {@link provideRemoteConfig}. */
@Injectable({ providedIn: 'root' })
export class RemoteConfig implements ConfigClient {
  readonly #host = injectHost();
  readonly #client = this.#host.client;
  // One signal stands behind every value, so that all of them change in the same instant.
  readonly #revision = signal(this.#host.revision());
  readonly #status = signal(this.#host.status());
  readonly #pendingKeys = signal<readonly string[]>([]);

  /** Where the client stands. */
  readonly status: Signal<ConfigStatus> = this.#status.asReadonly();
  /** The names whose fetched value waits for activation. */
  readonly pendingKeys: Signal<readonly string[]> = this.#pendingKeys.asReadonly();

  readonly get: ConfigClient['get'] = this.#client.get;
  readonly select: ConfigClient['select'] = this.#client.select;
  readonly details: ConfigClient['details'] = this.#client.details;
  readonly getFromLayer: ConfigClient['getFromLayer'] = this.#client.getFromLayer;
  readonly getByName: ConfigClient['getByName'] = this.#client.getByName;
  readonly getAll: ConfigClient['getAll'] = this.#client.getAll;
  readonly defaults$: ConfigClient['defaults$'] = this.#client.defaults$;
  readonly fetched$: ConfigClient['fetched$'] = this.#client.fetched$;
  readonly active$: ConfigClient['active$'] = this.#client.active$;
  readonly status$: ConfigClient['status$'] = this.#client.status$;
  readonly pendingKeys$: ConfigClient['pendingKeys$'] = this.#client.pendingKeys$;
  readonly events$: ConfigClient['events$'] = this.#client.events$;
  readonly ready: ConfigClient['ready'] = this.#client.ready;
  readonly start: ConfigClient['start'] = this.#client.start;
  readonly destroy: ConfigClient['destroy'] = this.#client.destroy;
  readonly fetch: ConfigClient['fetch'] = this.#client.fetch;
  readonly fetchAndActivate: ConfigClient['fetchAndActivate'] = this.#client.fetchAndActivate;
  readonly activate: ConfigClient['activate'] = this.#client.activate;
  readonly setContext: ConfigClient['setContext'] = this.#client.setContext;
  readonly markStale: ConfigClient['markStale'] = this.#client.markStale;
  readonly setDefaults: ConfigClient['setDefaults'] = this.#client.setDefaults;

  constructor() {
    const zone = inject(NgZone);
    const update = (notify: () => void): void => {
      // Signals come first, so that a subscriber who reads one finds it up to date.
      this.#revision.set(this.#host.revision());
      this.#status.set(this.#host.status());
      notify();
    };
    this.#host.notifyThrough((notify) => zone.run(() => untracked(() => update(notify))));
    this.pendingKeys$.subscribe(this.#pendingKeys.set);
  }

  /** The key's value as a signal. It needs no injection context and no clean-up. */
  signal<T>(key: ReadableKey<T>): Signal<T> {
    return computed(() => {
      this.#revision();
      return this.get(key);
    });
  }
}
