import { computed, inject, Injectable, ProviderToken, Signal, signal } from '@angular/core';
import type {
  ConfigOverrides,
  ConfigPin,
  ConfigRollback,
  Experiments,
  RemoteConfig,
} from 'ngx-liveconfig';
import { ConfigSnapshot, ForcedGateState } from 'ngx-liveconfig/core';
import type { ɵEngine } from 'ngx-liveconfig/internal';
import { KeyRow } from '../keys/key-row';
import { readRows } from '../keys/read-rows';
import { SESSION } from '../launcher/session';

/** The client and its features, as the panel's views see them. Nothing here is an exposure. */
@Injectable()
export class Inspector {
  readonly session = inject(SESSION);
  readonly #host = this.session.host;
  readonly #tokens = this.#host.features.SERVICES;
  readonly engine: ɵEngine = this.#host.engine;
  readonly #config = this.#host.injector.get(this.#host.configToken);
  readonly #overrides = this.#ifAdded<ConfigOverrides>(this.#tokens.overrides);
  readonly #experiments = this.#ifAdded<Experiments>(this.#tokens.experiments);
  readonly #history = this.#ifAdded<ConfigRollback>(this.#tokens.rollback);

  // Views get these without their signals, which they could not track: see `Host`.
  readonly config: Pick<RemoteConfig, 'fetch' | 'activate'> = this.#config;
  readonly overrides?: Omit<ConfigOverrides, 'values'> = this.#overrides;
  readonly experiments?: Pick<Experiments, 'force'> = this.#experiments;
  readonly history?: Pick<ConfigRollback, 'rollback'> = this.#history;
  readonly pin = this.#ifAdded<ConfigPin>(this.#tokens.pin);
  readonly gate = this.#host.injector.get(this.#host.features.GateForcing, null);

  readonly forcedGate = signal<ForcedGateState | undefined>(undefined);
  readonly #changes = signal(0);

  readonly status = this.#watch(() => this.#config.status());
  readonly pendingKeys = this.#watch(() => this.#config.pendingKeys());
  readonly overridden = this.#watch(() => this.#overrides?.values() ?? {});
  readonly allExperiments = this.#watch(() => this.#experiments?.all() ?? []);
  readonly canRollback = this.#watch(() => !!this.#history?.canRollback());
  readonly layers: Signal<Readonly<Record<'fetched' | 'active', ConfigSnapshot>>> = this.#watch(
    () => this.engine.state(),
  );
  readonly context = this.#watch(() => this.engine.context());
  readonly rows: Signal<readonly KeyRow[]> = this.#watch(() =>
    readRows(this.engine, {
      provenance: this.session.provenance,
      overrides: this.overridden(),
      experiments: this.allExperiments(),
    }),
  );

  constructor() {
    this.engine.changes$.subscribe(() => this.#changes.update((count) => count + 1));
  }

  /** The service of a feature, if the app has added that. */
  #ifAdded<T>(token: ProviderToken<unknown>): T | undefined {
    return this.#host.injector.get(token as ProviderToken<T>, null) ?? undefined;
  }

  #watch<T>(read: () => T): Signal<T> {
    return computed(() => {
      this.#changes();
      return read();
    });
  }
}
