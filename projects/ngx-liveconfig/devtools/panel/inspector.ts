import { computed, inject, Injectable, Signal, signal, Type } from '@angular/core';
import type { ConfigOverrides, ConfigPin, ConfigRollback, Experiments } from 'ngx-liveconfig';
import { RemoteConfig } from 'ngx-liveconfig';
import { ConfigSnapshot, ForcedGateState } from 'ngx-liveconfig/core';
import { ɵEngine, ɵfeatures } from 'ngx-liveconfig/internal';
import { KeyRow } from '../keys/key-row';
import { readRows } from '../keys/read-rows';
import { SESSION } from '../launcher/session';

/** The service of a feature, if the app has added that. */
function injectIfAdded<T>(token: Type<unknown>): T | undefined {
  return inject(token as Type<T>, { optional: true }) ?? undefined;
}

/** The client and its features, as the panel's views see them. Nothing here is an exposure. */
@Injectable()
export class Inspector {
  readonly engine: ɵEngine = inject(ɵEngine);
  readonly session = inject(SESSION);
  readonly config = inject(RemoteConfig);
  readonly overrides = injectIfAdded<ConfigOverrides>(ɵfeatures.SERVICES.overrides);
  readonly experiments = injectIfAdded<Experiments>(ɵfeatures.SERVICES.experiments);
  readonly history = injectIfAdded<ConfigRollback>(ɵfeatures.SERVICES.rollback);
  readonly pin = injectIfAdded<ConfigPin>(ɵfeatures.SERVICES.pin);
  readonly gate = inject(ɵfeatures.GateForcing, { optional: true });

  readonly forcedGate = signal<ForcedGateState | undefined>(undefined);
  readonly #changes = signal(0);

  readonly layers: Signal<Readonly<Record<'fetched' | 'active', ConfigSnapshot>>> = this.#watch(
    () => this.engine.state(),
  );
  readonly context = this.#watch(() => this.engine.context());
  readonly rows: Signal<readonly KeyRow[]> = this.#watch(() =>
    readRows(this.engine, {
      provenance: this.session.provenance,
      overrides: this.overrides?.values() ?? {},
      experiments: this.experiments?.all() ?? [],
    }),
  );

  constructor() {
    this.engine.changes$.subscribe(() => this.#changes.update((count) => count + 1));
  }

  #watch<T>(read: () => T): Signal<T> {
    return computed(() => {
      this.#changes();
      return read();
    });
  }
}
