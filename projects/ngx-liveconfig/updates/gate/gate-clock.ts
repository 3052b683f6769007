import { DOCUMENT } from '@angular/common';
import { inject, Injectable } from '@angular/core';
import { UpdateDecision } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';
import { GateState } from './gate-state';
import { UPDATE_GATE_OPTIONS } from './update-gate-options';
import { onVisibilityChange } from './visibility';

// Timers stand still while a device sleeps, so a far-off moment is approached in steps.
const MAX_STEP = 60_000;
const MIN_RECHECK_GAP = 5000;
// A host in maintenance may name a whole day, and be back in an hour.
const MAX_RETRY_AFTER = 120_000;

/** Keeps the decision current: on time for windows and deadlines, and by asking while it blocks. */
@Injectable()
export class GateClock {
  readonly #engine = inject(ɵEngine);
  readonly #state = inject(GateState);
  readonly #document = inject(DOCUMENT);
  readonly #interval = inject(UPDATE_GATE_OPTIONS).recheckInterval ?? 30_000;
  #isOnline = true;
  #nextChangeAt?: number;
  #nextChange?: Subscription;
  #nextRecheck?: Subscription;
  #gap?: Subscription;

  constructor() {
    this.#engine.use({ maxRetryAfter: () => (this.#nextRecheck ? MAX_RETRY_AFTER : undefined) });
    this.#engine.online$.subscribe((isOnline) => (this.#isOnline = isOnline));
    this.#engine.lifetime.add(
      onVisibilityChange(this.#document, () => {
        this.#state.tick();
        if (this.#state.decision().isBlocking) this.recheck();
      }),
    );
  }

  /** Sets the timers for a decision. */
  follow({ nextChangeAt, isBlocking }: UpdateDecision): void {
    if (nextChangeAt !== this.#nextChangeAt) {
      this.#nextChangeAt = nextChangeAt;
      this.#awaitChange();
    }
    if (!isBlocking) {
      this.#nextRecheck?.unsubscribe();
      this.#nextRecheck = undefined;
    } else if (!this.#nextRecheck) {
      // A gate that rests on a cached policy may have been lifted long ago.
      this.#awaitRecheck(this.#engine.status().origin === 'remote' ? undefined : 0);
    }
  }

  /** Fetches past the interval, but within the backoff and not more than once in a few seconds. */
  recheck(): void {
    const { client, after, status } = this.#engine;
    if (!this.#isOnline || this.#document.hidden || this.#gap?.closed === false) return;
    if (status().fetch === 'pending') return;
    this.#gap = after(Math.min(MIN_RECHECK_GAP, this.#interval / 2), () => undefined);
    client.markStale();
    void client.fetch();
  }

  #awaitChange(): void {
    this.#nextChange?.unsubscribe();
    const at = this.#nextChangeAt;
    if (at === undefined) return;
    this.#nextChange = this.#engine.after(
      Math.min(Math.max(at - this.#engine.now(), 1), MAX_STEP),
      () => {
        this.#state.tick();
        if (this.#nextChangeAt === at) this.#awaitChange();
      },
    );
  }

  #awaitRecheck(delay = this.#interval * (0.75 + this.#engine.random() / 4)): void {
    this.#nextRecheck = this.#engine.after(delay, () => {
      this.#awaitRecheck();
      this.recheck();
    });
  }
}
