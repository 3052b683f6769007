import { inject, Injectable, Signal, signal } from '@angular/core';
import { ConfigSnapshot } from 'ngx-liveconfig/core';
import { CONFIG_HOST } from '../../client/config-host';
import { missingFeature } from '../../missing-feature';
import { RemoteConfigFeature } from '../../client/remote-config-feature';
import { openOwnedRecord } from './owned-record';
import { Rejections } from './rejections';
import { differ, readSnapshot } from './snapshots';

/** Returns to the snapshot that was active before this one. See {@link withRollback}. */
@Injectable({ providedIn: 'root', useFactory: () => missingFeature('withRollback') })
export class ConfigRollback {
  readonly #host = inject(CONFIG_HOST);
  readonly #rejections = inject(Rejections);
  readonly #previous = openOwnedRecord<ConfigSnapshot>(this.#host, 'previous', readSnapshot);
  readonly #canRollback = signal(false);

  /** Whether there is a snapshot to return to. */
  readonly canRollback: Signal<boolean> = this.#canRollback.asReadonly();

  constructor() {
    const host = this.#host;
    const { store, sync } = host;
    let leaving: { readonly owner?: string; readonly snapshot: ConfigSnapshot } | undefined;
    // Holds are asked before every activation, also the one at launch that nobody is told of.
    store.holds.add(() => {
      leaving = { owner: sync.owner(), snapshot: store.layers().active };
      return false;
    });
    host.changes$.subscribe(() => {
      const { active } = store.layers();
      const left = leaving?.owner === sync.owner() ? leaving?.snapshot : undefined;
      leaving = undefined;
      if (left?.receivedAt !== undefined && differ(host, left, active)) this.#previous.set(left);
      const previous = this.#previous.get();
      this.#canRollback.set(!!previous && differ(host, previous, active));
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

/** Provides {@link ConfigRollback}, and keeps the previous snapshot for it. */
export function withRollback(): RemoteConfigFeature {
  return {
    ɵproviders: [Rejections, { provide: ConfigRollback, useClass: ConfigRollback }],
    ɵattach: () => void inject(ConfigRollback),
    ɵservices: { rollback: ConfigRollback },
  };
}
