import { inject, Injectable } from '@angular/core';
import { ConfigError, ConfigSnapshot, ɵtimeLeft } from 'ngx-liveconfig/core';
import { Subscription } from 'rxjs';
import { CONFIG_HOST } from '../../client/config-host';
import { missingFeature } from '../../missing-feature';
import { RemoteConfigFeature } from '../../client/remote-config-feature';
import { openOwnedRecord } from './owned-record';
import { activateSnapshot, differ, readSnapshot, resumeActivation } from './snapshots';

// 56 hours, as a literal because bundlers keep arithmetic even where it is unused.
const DEFAULT_LIFETIME = 201_600_000;

interface Pin {
  /** Kept here too, because another tab may move the stored active layer on. */
  readonly snapshot: ConfigSnapshot;
  /** What was left of the lifetime at the time `at`. */
  readonly left: number;
  readonly at: number;
}

function readPin({ snapshot, left, at }: Pin): Pin {
  if (![left, at].every(Number.isFinite)) throw new TypeError();
  return { snapshot: readSnapshot(snapshot), left, at };
}

/** Keeps the active snapshot across reloads, for a tutorial say. See {@link withPinning}. */
@Injectable({ providedIn: 'root', useFactory: () => missingFeature('withPinning') })
export class ConfigPin {
  readonly #host = inject(CONFIG_HOST);
  readonly #record = openOwnedRecord<Pin>(this.#host, 'pin', readPin);
  readonly #hold = (): boolean => !!this.#record.get();
  /** The pin that the timer runs for. */
  #current?: Pin;
  #timer?: Subscription;

  constructor() {
    this.#host.store.holds.add(this.#hold);
    this.#host.changes$.subscribe(() => this.#review());
  }

  /** Pins what is active for some milliseconds, 56 hours by default. Call it again to renew. */
  pin(lifetime: number = DEFAULT_LIFETIME): void {
    if (!(lifetime > 0 && lifetime < Infinity)) {
      throw new ConfigError(
        'invalid-option',
        `A pin cannot last ${lifetime} ms. Give a finite time above 0.`,
      );
    }
    this.#start(this.#host.store.layers().active, lifetime);
    this.#host.publish();
  }

  /** Ends the pin, and makes the activation that it kept waiting. */
  unpin(): void {
    this.#record.set(undefined);
    this.#track(undefined);
    resumeActivation(this.#host);
  }

  #start(snapshot: ConfigSnapshot, left: number): void {
    const pin = { snapshot, left, at: this.#host.now() };
    this.#record.set(pin);
    this.#track(pin);
  }

  #track(pin: Pin | undefined): void {
    this.#current = pin;
    this.#timer?.unsubscribe();
    this.#timer = pin && this.#host.after(pin.left, () => this.unpin());
    Object.assign(this.#host.featureStatus, {
      pinned: !!pin,
      pinnedUntil: pin && pin.at + pin.left,
    });
  }

  #review(): void {
    const host = this.#host;
    const pin = this.#record.get();
    const { active } = host.store.layers();
    if (pin === this.#current) {
      // Only a rollback gets past the pin, and the pin then moves with it.
      if (
        pin &&
        host.sync.state() &&
        active !== pin.snapshot &&
        differ(host, active, pin.snapshot)
      ) {
        this.#start(active, Math.max(ɵtimeLeft(pin.at, pin.left, host.now()), 1));
      }
      return;
    }
    const left = pin && ɵtimeLeft(pin.at, pin.left, host.now());
    if (!pin || !left) return this.unpin();
    if (!host.sync.state()) return;
    // Writing the pin anew moves its `at` on, so that a clock set back before now ends it.
    const isRefused = [...host.store.holds].some(
      (hold) => hold !== this.#hold && hold(pin.snapshot),
    );
    this.#start(isRefused ? active : pin.snapshot, left);
    if (isRefused || !differ(host, active, pin.snapshot)) return host.publish();
    // The network beat storage. Asking again makes that activation wait for the pin's end.
    activateSnapshot(host, pin.snapshot);
    host.client.activate();
  }
}

/** Provides {@link ConfigPin}. A pin needs storage to outlive a reload. */
export function withPinning(): RemoteConfigFeature {
  return {
    ɵproviders: [{ provide: ConfigPin, useClass: ConfigPin }],
    ɵattach: () => void inject(ConfigPin),
    ɵservices: { pin: ConfigPin },
  };
}
