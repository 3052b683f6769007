import { inject, Injectable } from '@angular/core';
import { ConfigSnapshot } from 'ngx-liveconfig/core';
import { CONFIG_HOST } from '../../client/config-host';
import { openOwnedRecord } from './owned-record';
import { activateSnapshot, differ, readSnapshot } from './snapshots';

interface Rejection {
  readonly rejected: ConfigSnapshot;
  /** Kept here too, in case the rejected one is activated before this record has been read. */
  readonly replacement: ConfigSnapshot;
}

/** Keeps a snapshot that was rolled back from being activated again, while the backend serves it. */
@Injectable()
export class Rejections {
  readonly #host = inject(CONFIG_HOST);
  readonly #record = openOwnedRecord<Rejection>(this.#host, 'rejection', (stored) => ({
    rejected: readSnapshot(stored.rejected),
    replacement: readSnapshot(stored.replacement),
  }));
  #reviewed: readonly unknown[] = [];

  constructor() {
    this.#host.store.holds.add((snapshot) => this.#isRejected(snapshot));
    this.#host.changes$.subscribe(() => this.#review());
  }

  /** Replaces the active snapshot. */
  rollBackTo(replacement: ConfigSnapshot, reason: 'manual' | 'crash'): void {
    const { active, fetched } = this.#host.store.layers();
    // After a second step back, the one to keep away is still the one that the backend serves.
    const rejected = this.#isRejected(fetched) ? fetched : active;
    this.#record.set({ rejected, replacement });
    activateSnapshot(this.#host, replacement, {
      type: 'rolled-back',
      reason,
      from: active.version,
      to: replacement.version,
    });
  }

  #isRejected(snapshot: ConfigSnapshot): boolean {
    const rejection = this.#record.get();
    return !!rejection && !differ(this.#host, snapshot, rejection.rejected);
  }

  #review(): void {
    const host = this.#host;
    const rejection = this.#record.get();
    const layers = host.store.layers();
    if (!host.sync.state() && rejection) return;
    if (this.#reviewed[0] === rejection && this.#reviewed[1] === layers) return;
    this.#reviewed = [rejection, layers];

    const isServed = this.#isRejected(layers.fetched);
    const hasChanged = isServed !== !!host.featureStatus.rolledBack;
    if (hasChanged) host.featureStatus.rolledBack = isServed;
    if (rejection && !isServed) this.#record.set(undefined);
    if (
      rejection &&
      isServed &&
      this.#isRejected(layers.active) &&
      !this.#isRejected(rejection.replacement)
    ) {
      activateSnapshot(host, rejection.replacement);
    } else if (hasChanged) {
      host.publish();
    }
  }
}
