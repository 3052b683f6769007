import { inject, Injectable } from '@angular/core';
import { ConfigError, ConfigSnapshot, ConfigStatus } from 'ngx-liveconfig/core';
import { ɵEngine, ɵfeatures, ɵio, ɵjson } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';
import { RemoteConfigFeature } from '../../client/remote-config-feature';
import { openOwnedRecord } from './owned-record';
import { differ, readSnapshot, resumeActivation } from './snapshots';

// 56 hours, as a literal because bundlers keep arithmetic even where it is unused.
const DEFAULT_LIFETIME = 201_600_000;

interface Pin {
  /** Kept here too, because another tab may move the stored active layer on. */
  readonly snapshot: ConfigSnapshot;
  /** What was left of the lifetime at the time `at`. */
  readonly left: number;
  readonly at: number;
  /** When the values were pinned. Later steps of ramps wait, also after a reload. */
  readonly since: number;
  /** The source's sequence at that time, which outlasts a lost cache. */
  readonly sequence?: number;
}

function readPin({ snapshot, left, at, since = at, sequence }: Pin): Pin {
  if (![left, at, since].every(Number.isFinite)) throw new TypeError();
  return { snapshot: readSnapshot(snapshot), left, at, since, sequence };
}

/** Keeps the active snapshot across reloads, for a tutorial say. See {@link withPinning}. */
@Injectable({ providedIn: 'root', useFactory: () => ɵfeatures.missingFeature('withPinning') })
export class ConfigPin {
  readonly #engine = inject(ɵEngine);
  readonly #record = openOwnedRecord<Pin>(this.#engine, 'pin', readPin);
  readonly #hold = (): boolean => !!this.#record.get();
  #status?: Pick<ConfigStatus, 'pinned' | 'pinnedUntil'>;
  /** The pin that the timer runs for. */
  #current?: Pin;
  #timer?: Subscription;

  constructor() {
    this.#engine.use({ hold: this.#hold, status: () => this.#status });
    this.#engine.changes$.subscribe(() => this.#review());
  }

  /** Pins what is active for some milliseconds, 56 hours by default. Call it again to renew. */
  pin(lifetime: number = DEFAULT_LIFETIME): void {
    if (!(lifetime > 0 && lifetime < Infinity)) {
      throw new ConfigError(
        'invalid-option',
        `A pin cannot last ${lifetime} ms. Give a finite time above 0.`,
      );
    }
    this.#start(this.#engine.state().active, lifetime);
    this.#engine.publish();
  }

  /** Ends the pin, and makes the activation that it kept waiting. */
  unpin(): void {
    this.#holdOffOlder();
    this.#record.set(undefined);
    this.#end();
  }

  #expire(): void {
    this.#holdOffOlder();
    this.#record.expire();
    this.#end();
  }

  /** A client without its cache has taken a lagging edge's answer for news. */
  #holdOffOlder(): void {
    const { now, reader, receive, state } = this.#engine;
    const { sync, fetched } = state();
    const pin = this.#current;
    if (!pin || !sync || pin !== this.#record.get()) return;
    const pinned = { at: pin.at, sequence: pin.sequence, doubtedAt: fetched.receivedAt };
    const kept = ɵio.heldOff(pinned, { at: now(), sequence: sync.sequence });
    if (!kept) return;
    const snapshot = ɵjson.withImmediate(pin.snapshot, fetched.values, reader);
    receive({ snapshot, sync: { ...kept, context: sync.context } });
  }

  #end(): void {
    this.#track(undefined);
    resumeActivation(this.#engine);
  }

  #start(snapshot: ConfigSnapshot, left: number): void {
    const at = this.#engine.now();
    const { since = at, sequence = this.#engine.state().sync?.sequence } = this.#record.get() ?? {};
    const pin = { snapshot, left, at, since, sequence };
    this.#record.set(pin);
    this.#track(pin);
  }

  #track(pin: Pin | undefined): void {
    this.#current = pin;
    this.#timer?.unsubscribe();
    this.#timer = pin && this.#engine.after(pin.left, () => this.#expire());
    this.#status = { pinned: !!pin, pinnedUntil: pin && pin.at + pin.left };
  }

  #review(): void {
    const engine = this.#engine;
    const pin = this.#record.get();
    const { active } = engine.state();
    if (pin === this.#current) {
      // Only a rollback gets past the pin, and the pin then moves with it.
      if (
        pin &&
        engine.state().sync &&
        active !== pin.snapshot &&
        differ(engine, active, pin.snapshot)
      ) {
        this.#start(active, Math.max(ɵio.timeLeft(pin.at, pin.left, engine.now()), 1));
      }
      return;
    }
    // The owner has changed, whose own pin slow storage may still be about to give.
    if (!pin) return this.#end();
    const left = ɵio.timeLeft(pin.at, pin.left, engine.now());
    if (!left) return this.#expire();
    if (!engine.state().sync || engine.state().isSuspended) return;
    // Writing the pin anew moves its `at` on, so that a clock set back before now ends it.
    const isRefused = [...engine.hooks].some(
      ({ hold }) => hold !== this.#hold && hold?.(pin.snapshot),
    );
    this.#start(isRefused ? active : pin.snapshot, left);
    if (!isRefused && differ(engine, active, pin.snapshot)) {
      // The network beat storage. Asking again makes that activation wait for the pin's end.
      engine.moveTo(pin.snapshot);
      engine.client.activate();
    }
    engine.offerSteps(pin.since + 1);
  }
}

/**
 * Provides {@link ConfigPin}. A pin needs storage to outlive a reload. With an asynchronous store
 * other than `withPersistence()`, or a full `localStorage`, a pinned app can show newer values
 * until storage has answered.
 */
export function withPinning(): RemoteConfigFeature {
  return {
    ɵproviders: [
      { provide: ConfigPin, useClass: ConfigPin },
      { provide: ɵfeatures.SERVICES.pin, useExisting: ConfigPin },
    ],
    ɵplugin: () => void inject(ConfigPin),
  };
}
