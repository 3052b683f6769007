import { inject, Injectable } from '@angular/core';
import { ConfigSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { openOwnedRecord } from './owned-record';
import { differ, readSnapshot } from './snapshots';

interface Rejection {
  readonly rejected: ConfigSnapshot;
  /** Kept here too, in case the rejected one is activated before this record has been read. */
  readonly replacement: ConfigSnapshot;
  readonly reason: 'manual' | 'crash';
}

/** Keeps a snapshot that was rolled back from being activated again, while the backend serves it. */
@Injectable()
export class Rejections {
  readonly #engine = inject(ɵEngine);
  readonly #record = openOwnedRecord<Rejection>(this.#engine, 'rejection', (stored) => ({
    rejected: readSnapshot(stored.rejected),
    replacement: readSnapshot(stored.replacement),
    reason: stored.reason === 'crash' ? 'crash' : 'manual',
  }));
  #reviewed: readonly unknown[] = [];
  #status?: { readonly rolledBack: boolean };

  constructor() {
    this.#engine.use({
      hold: (snapshot) => this.#isRejected(snapshot),
      status: () => this.#status,
    });
    this.#engine.changes$.subscribe(() => this.#review());
  }

  /** Replaces the active snapshot. */
  rollBackTo(replacement: ConfigSnapshot, reason: 'manual' | 'crash'): void {
    const { active, fetched } = this.#engine.state();
    // After a second step back, the one to keep away is still the one that the backend serves.
    const rejected = this.#isRejected(fetched) ? fetched : active;
    const rejection = { rejected, replacement, reason };
    this.#record.set(rejection);
    this.#apply(rejection);
  }

  #apply({ replacement, reason }: Rejection): void {
    const from = this.#engine.state().active.version;
    this.#engine.moveTo(replacement, {
      type: 'rolled-back',
      reason,
      from,
      to: replacement.version,
    });
  }

  #isRejected(snapshot: ConfigSnapshot): boolean {
    const rejection = this.#record.get();
    return !!rejection && !differ(this.#engine, snapshot, rejection.rejected);
  }

  #review(): void {
    const engine = this.#engine;
    const rejection = this.#record.get();
    const layers = engine.state();
    if (!engine.state().sync && rejection) return;
    if (this.#reviewed[0] === rejection && this.#reviewed[1] === layers) return;
    this.#reviewed = [rejection, layers];

    const isServed = this.#isRejected(layers.fetched);
    const hasChanged = isServed !== !!this.#status?.rolledBack;
    if (hasChanged) this.#status = { rolledBack: isServed };
    if (rejection && !isServed) this.#record.expire();
    if (
      rejection &&
      isServed &&
      this.#isRejected(layers.active) &&
      !this.#isRejected(rejection.replacement)
    ) {
      // Slow storage has let the rejected one in, so the app is told why its values go back.
      this.#apply(rejection);
    } else if (hasChanged) {
      engine.publish();
    }
  }
}
