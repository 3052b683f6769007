import { isPlatformServer } from '@angular/common';
import { inject, Injectable, PLATFORM_ID, signal } from '@angular/core';
import { ɵEngine, ɵio, ɵjson, ɵopenSharedRecord } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';

interface Snooze {
  readonly offer: string;
  /** What was left of the snooze at the time `at`. */
  readonly left: number;
  readonly at: number;
}

interface Deferred {
  readonly snooze?: Snooze;
  readonly skipped?: string;
}

function readSnooze(data: unknown): Snooze {
  const { offer, left, at } = data as Snooze;
  if (typeof offer !== 'string' || !Number.isFinite(left) || !Number.isFinite(at))
    throw new Error('expected a snooze with an offer and two times');
  return { offer, left, at };
}

function readDeferred(data: unknown): Deferred {
  if (!ɵjson.isRecord(data)) throw new Error('expected an object');
  const { snooze, skipped } = data;
  if (skipped !== undefined && typeof skipped !== 'string')
    throw new Error('expected the skipped offer as text');
  return {
    ...(snooze !== undefined && { snooze: readSnooze(snooze) }),
    ...(skipped !== undefined && { skipped }),
  };
}

/** The offers that the user has put off: until the next launch, for a time, or for good. */
@Injectable()
export class Deferrals {
  readonly #engine = inject(ɵEngine);
  readonly #dismissed = signal<readonly string[]>([]);
  readonly #deferred = signal<Deferred>({});
  readonly #isLoaded = signal(false);
  readonly #record = ɵopenSharedRecord<Deferred>(this.#engine, {
    name: 'updates',
    empty: {},
    read: readDeferred,
    onLate: () => this.#review(),
  });
  /** The snooze that the timer runs for. */
  #timed?: Snooze;
  #timer?: Subscription;

  constructor() {
    // A server cannot know what this user has put off, so it renders no offer.
    if (isPlatformServer(inject(PLATFORM_ID))) return;
    this.#isLoaded.set(this.#record.hasAnswered());
    this.#follow();
    void this.#record.loaded.then(() => {
      this.#isLoaded.set(true);
      this.#review();
    });
  }

  /** Until storage has answered every offer counts as put off, so that none flashes up. */
  hides(offer: string): boolean {
    const { snooze, skipped } = this.#deferred();
    return (
      !this.#isLoaded() ||
      skipped === offer ||
      snooze?.offer === offer ||
      this.#dismissed().includes(offer)
    );
  }

  dismiss(offer: string): void {
    this.#dismissed.update((dismissed) => [...dismissed, offer]);
    this.#engine.publish();
  }

  clearDismissed(): void {
    this.#dismissed.set([]);
    this.#engine.publish();
  }

  snooze(offer: string, duration: number): void {
    // JSON has no Infinity.
    this.choose({
      snooze: {
        offer,
        left: Math.min(duration, Number.MAX_SAFE_INTEGER / 2),
        at: this.#engine.now(),
      },
    });
  }

  choose(change: Deferred): void {
    this.#record.edit((deferred) => ({ ...deferred, ...change }));
    this.#review();
  }

  #review(): void {
    this.#follow();
    this.#engine.publish();
  }

  /** Takes the record's value, and times a snooze that is new to this tab. */
  #follow(): void {
    const { snooze } = this.#record.value();
    if (!ɵjson.isEqual(snooze, this.#timed)) {
      const at = this.#engine.now();
      const left = snooze ? ɵio.timeLeft(snooze.at, snooze.left, at) : 0;
      const timed = (this.#timed = snooze && left ? { offer: snooze.offer, left, at } : undefined);
      this.#timer?.unsubscribe();
      this.#timer =
        timed &&
        this.#engine.after(left, () => {
          this.#replaceSnooze(timed, undefined);
          this.#review();
        });
      // Writing the snooze anew moves its `at` on, so a clock set back before now ends it.
      if (!ɵjson.isEqual(snooze, timed)) {
        this.#replaceSnooze(snooze, timed);
        return this.#follow();
      }
    }
    this.#deferred.set(this.#record.value());
  }

  /** Leaves a snooze that another tab has stored since. */
  #replaceSnooze(known: Snooze | undefined, snooze: Snooze | undefined): void {
    this.#record.edit((deferred) =>
      ɵjson.isEqual(deferred.snooze, known) ? { ...deferred, snooze } : deferred,
    );
  }
}
