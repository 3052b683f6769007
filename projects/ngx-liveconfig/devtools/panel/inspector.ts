import { computed, inject, Injectable, Signal, signal, Type } from '@angular/core';
import type { ConfigOverrides, ConfigPin, ConfigRollback, Experiments } from 'ngx-liveconfig';
import { RemoteConfig, ɵCONFIG_HOST } from 'ngx-liveconfig';
import { ConfigSnapshot, ForcedGateState, ɵConfigHost } from 'ngx-liveconfig/core';
import { KeyRow } from '../keys/key-row';
import { readRows } from '../keys/read-rows';
import { SESSION } from '../launcher/session';

/** The service of a feature, if the app has added that. */
function injectIfAdded<T>(name: string): T | undefined {
  const service = inject(ɵCONFIG_HOST)
    .features.map(({ ɵservices }) => ɵservices?.[name])
    .find(Boolean);
  return service && inject(service as Type<T>);
}

/** The client and its features, as the panel's views see them. Nothing here is an exposure. */
@Injectable()
export class Inspector {
  readonly host: ɵConfigHost = inject(ɵCONFIG_HOST);
  readonly session = inject(SESSION);
  readonly config = inject(RemoteConfig);
  readonly overrides = injectIfAdded<ConfigOverrides>('overrides');
  readonly experiments = injectIfAdded<Experiments>('experiments');
  readonly history = injectIfAdded<ConfigRollback>('rollback');
  readonly pin = injectIfAdded<ConfigPin>('pin');

  readonly forcedGate = signal<ForcedGateState | undefined>(undefined);
  readonly #changes = signal(0);

  readonly layers: Signal<Readonly<Record<'fetched' | 'active', ConfigSnapshot>>> = this.#watch(
    () => this.host.store.layers(),
  );
  readonly context = this.#watch(() => this.host.sync.fullContext());
  readonly rows: Signal<readonly KeyRow[]> = this.#watch(() =>
    readRows(this.host, {
      provenance: this.session.provenance,
      overrides: this.overrides?.values() ?? {},
      experiments: this.experiments?.all() ?? [],
    }),
  );

  constructor() {
    this.host.changes$.subscribe(() => this.#changes.update((count) => count + 1));
  }

  #watch<T>(read: () => T): Signal<T> {
    return computed(() => {
      this.#changes();
      return read();
    });
  }
}
