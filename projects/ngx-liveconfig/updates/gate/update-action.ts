import { isPlatformBrowser } from '@angular/common';
import {
  computed,
  inject,
  Injectable,
  Injector,
  PLATFORM_ID,
  runInInjectionContext,
  signal,
} from '@angular/core';
import { ɵPage } from 'ngx-liveconfig/gate-page';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { GateState } from './gate-state';
import { PATCH_SOURCE } from './patch-source';
import { UPDATE_GATE_OPTIONS } from './update-gate-options';
import { UpdateState } from './update-state';

// How long a patch source gets before the page is reloaded without it.
const PATCH_TIMEOUT = 10_000;
const LEAVE_TIMEOUT = 5000;

/** Gets the user onto the new version, and notices when that did not work. */
@Injectable()
export class UpdateAction {
  readonly #options = inject(UPDATE_GATE_OPTIONS);
  readonly #engine = inject(ɵEngine);
  readonly #injector = inject(Injector);
  readonly #state = inject(GateState);
  readonly #page = inject(ɵPage);
  readonly #reloads = this.#page.reloads;
  readonly #patches = inject(PATCH_SOURCE, { optional: true });
  readonly #isBrowser = isPlatformBrowser(inject(PLATFORM_ID));
  readonly #isRunning = signal(false);
  readonly #isLeaving = signal(false);
  readonly #failedAttempt = signal<string | undefined>(undefined);
  #isOnline = true;

  /** Names the step from this version to the wanted one. */
  readonly #attempt = computed(() => {
    const { kind, currentVersion, minVersion, latestVersion } = this.#state.decision();
    const isUpdate = kind === 'forceUpdate' || kind === 'optionalUpdate';
    return isUpdate
      ? `update ${currentVersion} ${minVersion} ${latestVersion}`
      : `patch ${this.#state.patch()}`;
  });

  /** Whether an earlier page load made this very attempt. It is read before this one can note it. */
  readonly #wasAttempted = computed(() => this.#reloads.has(this.#attempt()));

  readonly progress = computed((): UpdateState['progress'] => {
    if (this.#isRunning() || this.#isLeaving()) return 'updating';
    return this.#wasAttempted() || this.#failedAttempt() === this.#attempt() ? 'failed' : 'none';
  });

  readonly isNotDeployed = computed(
    () => this.progress() === 'failed' && this.#failedAttempt() !== this.#attempt(),
  );

  constructor() {
    this.#engine.online$.subscribe((isOnline) => (this.#isOnline = isOnline));
  }

  /** Reloads for a forced update if the app wants that, and if this tab has not tried it before. */
  runAutomatically(state: UpdateState, onPatchApplied: () => void): void {
    const { autoReload, onUpdate } = this.#options;
    const isWanted = autoReload && !onUpdate && this.#isBrowser && this.#state.platform() === 'web';
    if (
      isWanted &&
      this.#isOnline &&
      state.surface === 'forceUpdate' &&
      this.#reloads.claim(this.#attempt())
    ) {
      void this.run(state, onPatchApplied);
    }
  }

  async run(state: UpdateState, onPatchApplied: () => void): Promise<void> {
    if (this.#isRunning()) return;
    const { onUpdate } = this.#options;
    this.#isRunning.set(true);
    this.#failedAttempt.set(undefined);
    this.#engine.publish();
    try {
      if (onUpdate) await runInInjectionContext(this.#injector, () => onUpdate(state));
      else if (this.#state.platform() === 'web' || state.kind === 'patchReady')
        await this.#reload(onPatchApplied);
      else if (state.storeUrl) this.#page.open(state.storeUrl);
      else
        throw new Error(
          `there is no store URL for ${this.#state.platform()}; add one to store_urls`,
        );
    } catch (cause) {
      this.#failedAttempt.set(this.#attempt());
      this.#state.report(
        `The update failed: ${cause instanceof Error ? cause.message : 'see the cause'}.`,
        cause,
      );
    }
    this.#isRunning.set(false);
    this.#engine.publish();
  }

  async #reload(onPatchApplied: () => void): Promise<void> {
    // A reload without a network would swap the app for the browser's error page.
    if (!this.#isOnline && this.#state.patch() === undefined)
      throw new Error('the device is offline');
    if (this.#patches) {
      const applied = this.#applyPatch().catch(() => false);
      const isApplied = await new Promise<boolean>((resolve) => {
        const timer = this.#engine.after(PATCH_TIMEOUT, () => resolve(false));
        void applied.then(resolve).then(() => timer.unsubscribe());
      });
      if (isApplied) onPatchApplied();
    }
    this.#wasAttempted();
    this.#reloads.claim(this.#attempt());
    this.#isLeaving.set(true);
    // The user may refuse to leave the page, and then needs the button back.
    this.#engine.after(LEAVE_TIMEOUT, () => {
      this.#isLeaving.set(false);
      this.#engine.publish();
    });
    this.#page.reload();
  }

  async #applyPatch(): Promise<boolean> {
    if (this.#state.patch() === undefined) await this.#patches?.check();
    if (this.#state.patch() === undefined) return false;
    await this.#patches?.apply();
    return true;
  }
}
