import { DOCUMENT } from '@angular/common';
import { inject, Injectable } from '@angular/core';
import { SwUpdate } from '@angular/service-worker';
import { ɵEngine } from 'ngx-liveconfig/internal';
import type { PatchSource } from 'ngx-liveconfig/updates';
import { BehaviorSubject, filter } from 'rxjs';

/** `undefined` on the server, and if the app has no worker or has disabled it. */
export function injectEnabledUpdates(): SwUpdate | undefined {
  const updates = inject(SwUpdate, { optional: true });
  return updates?.isEnabled ? updates : undefined;
}

/** Tells the gate of the versions that Angular's service worker downloads. */
@Injectable()
export class WorkerPatchSource implements PatchSource {
  readonly #updates = injectEnabledUpdates();
  readonly #engine = inject(ɵEngine);
  readonly #window = inject(DOCUMENT).defaultView;
  readonly #ready = new BehaviorSubject<string | undefined>(undefined);

  readonly ready$ = this.#ready.pipe(filter((id) => id !== undefined));

  constructor() {
    this.#engine.lifetime.add(
      this.#updates?.versionUpdates.subscribe((event) => {
        if (event.type === 'VERSION_READY') this.#ready.next(event.latestVersion.hash);
      }),
    );
  }

  async check(): Promise<void> {
    // While no worker controls the page, as after a hard reload, a check would never settle.
    if (!this.#updates || !this.#window?.navigator.serviceWorker?.controller) return;
    const isFound = await this.#updates.checkForUpdate();
    // The worker announces a version only to pages that it has served, so not on a first visit.
    if (isFound && this.#ready.value === undefined) this.#ready.next(`found ${this.#engine.now()}`);
  }

  /**
   * The worker gives every page load its newest version. `activateUpdate()` would add only a risk:
   * a user who refuses to leave the page would run the old build against the new one's files.
   */
  apply(): Promise<void> {
    return Promise.resolve();
  }

  /** Checks at an interval, skipping the turns on which the device is offline. */
  checkEvery(interval: number): void {
    if (!this.#updates) return;
    let isOnline = true;
    this.#engine.online$.subscribe((value) => (isOnline = value));
    const wait = (): void =>
      void this.#engine.after(interval, () => {
        wait();
        // A failed check needs no cure but the next one.
        if (isOnline) this.check().catch(() => undefined);
      });
    wait();
  }
}
