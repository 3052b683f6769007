import { inject, Injectable, Signal, signal } from '@angular/core';
import { ConfigSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine, ɵfeatures } from 'ngx-liveconfig/internal';
import { RemoteConfigFeature } from '../../client/remote-config-feature';
import { openOwnedRecord } from './owned-record';
import { Rejections } from './rejections';
import { differ, readSnapshot } from './snapshots';

/** Returns to the snapshot that was active before this one. See {@link withRollback}. */
@Injectable({ providedIn: 'root', useFactory: () => ɵfeatures.missingFeature('withRollback') })
export class ConfigRollback {
  readonly #engine = inject(ɵEngine);
  readonly #rejections = inject(Rejections);
  readonly #previous = openOwnedRecord<ConfigSnapshot>(this.#engine, 'previous', readSnapshot);
  readonly #canRollback = signal(false);

  /** Whether there is a snapshot to return to. */
  readonly canRollback: Signal<boolean> = this.#canRollback.asReadonly();

  constructor() {
    const engine = this.#engine;
    let seen: ConfigSnapshot | undefined;
    engine.changes$.subscribe(() => {
      const { active, replaced } = engine.state();
      const isNew = replaced !== seen && replaced?.receivedAt !== undefined;
      seen = replaced;
      if (isNew && differ(engine, replaced, active)) this.#previous.set(replaced);
      const previous = this.#previous.get();
      this.#canRollback.set(!!previous && differ(engine, previous, active));
    });
  }

  /**
   * Activates the previous snapshot, past any hold or pin, and keeps the present one away until the
   * backend serves something else. Immediate keys keep their values. False if there is none.
   */
  rollback(): boolean {
    const previous = this.#previous.get();
    if (!previous || !this.#canRollback()) return false;
    this.#previous.set(undefined);
    this.#rejections.rollBackTo(previous, 'manual');
    return true;
  }
}

/**
 * Provides {@link ConfigRollback}, and keeps the previous snapshot for it. With an asynchronous
 * store other than `withPersistence()`, or a full `localStorage`, a rolled-back app can show newer
 * values until storage has answered.
 */
export function withRollback(): RemoteConfigFeature {
  return {
    ɵproviders: [
      Rejections,
      { provide: ConfigRollback, useClass: ConfigRollback },
      { provide: ɵfeatures.SERVICES.rollback, useExisting: ConfigRollback },
    ],
    ɵplugin: () => void inject(ConfigRollback),
  };
}
