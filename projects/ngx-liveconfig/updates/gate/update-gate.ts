import { computed, effect, inject, Injectable, Signal, untracked } from '@angular/core';
import { ConfigError } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { defer, distinctUntilChanged, map, Observable, startWith, Subject } from 'rxjs';
import { Deferrals } from './deferrals';
import { GateClock } from './gate-clock';
import { GateState } from './gate-state';
import { PATCH_SOURCE } from './patch-source';
import { UpdateAction } from './update-action';
import { UPDATE_GATE_OPTIONS, UpdateGateOptions } from './update-gate-options';
import { offerOf, UpdateEvent, UpdateState } from './update-state';

const DAY = 24 * 60 * 60 * 1000;

function injectOptions(): UpdateGateOptions {
  const options = inject(UPDATE_GATE_OPTIONS, { optional: true });
  if (options) return options;
  throw new ConfigError(
    'missing-provider',
    'Add withUpdateGate({ currentVersion }) to provideRemoteConfig().',
  );
}

/** Whether the app is closed, must be updated or could be. See {@link withUpdateGate}. */
@Injectable({ providedIn: 'root' })
export class UpdateGate {
  readonly #options = injectOptions();
  readonly #engine = inject(ɵEngine);
  readonly #gate = inject(GateState);
  readonly #deferrals = inject(Deferrals);
  readonly #action = inject(UpdateAction);
  readonly #patches = inject(PATCH_SOURCE, { optional: true });
  readonly #events = new Subject<UpdateEvent>();

  /** What the gate has decided. */
  readonly state: Signal<UpdateState> = computed(
    () => {
      const surface = this.#gate.surface();
      return {
        ...this.#gate.decision(),
        surface,
        isBlocking: surface === 'maintenance' || surface === 'forceUpdate',
        progress: this.#action.progress(),
        ...(this.#action.isNotDeployed() && { isNotDeployed: true }),
        language: this.#gate.language(),
      };
    },
    { equal: ɵjson.isEqual },
  );

  /** The state now, and then each change. */
  readonly state$: Observable<UpdateState> = defer(() =>
    this.#engine.changes$.pipe(
      startWith(undefined),
      map(() => untracked(this.state)),
      distinctUntilChanged(),
    ),
  );

  /** What the gate and its user do. */
  readonly events$: Observable<UpdateEvent> = this.#events.asObservable();

  constructor() {
    const clock = inject(GateClock);
    let reported: readonly string[] = [];
    this.state$.subscribe({
      next: (state) => {
        const known = new Set(reported);
        reported = state.issues.map(({ message }) => message);
        for (const message of reported) if (!known.has(message)) this.#gate.report(message);
        clock.follow(this.#gate.decision());
      },
      complete: () => this.#events.complete(),
    });

    // An effect runs after the first components exist, so they hear of a gate that starts closed.
    const shown = computed(() => [this.state().surface, this.#offer()], { equal: ɵjson.isEqual });
    effect(() => {
      if (shown()[0]) untracked(() => this.#emit('shown'));
    });
    effect(() => {
      const state = this.state();
      untracked(() => {
        // The app's own signals, as in `bypass`, change the state without the client knowing.
        this.#engine.publish();
        this.#action.runAutomatically(state, () => this.#emit('patch-applied'));
      });
    });
  }

  /** Fetches the policy past the interval, and has a patch source look for a new version. */
  async checkNow(): Promise<UpdateState> {
    // Not awaited: a download may take minutes, or never end.
    void Promise.resolve()
      .then(() => this.#patches?.check())
      .catch(() => undefined);
    await this.#engine.client.fetch({ force: true });
    this.#gate.tick();
    return this.state();
  }

  /** Uses a policy of the app's own until the remote one changes. `undefined` ends that. */
  applyPolicy(raw: unknown): UpdateState {
    this.#gate.applyPolicy(raw);
    return this.state();
  }

  /** Runs the update action. It never rejects: a failure shows in `progress`. */
  update(): Promise<void> {
    this.#emit('update-tapped');
    return this.#action.run(this.state(), () => this.#emit('patch-applied'));
  }

  /** What the Later button does: snoozes if there is a `snoozeDuration`, and else dismisses. */
  later(): void {
    if (!this.#offer()) return;
    this.#emit('later-tapped');
    if (this.#options.snoozeDuration && this.state().surface !== 'maintenanceNotice') this.snooze();
    else this.dismiss();
  }

  /** Hides the offer until the next launch. A blocking gate cannot be hidden. */
  dismiss(): void {
    this.#defer('dismissed', (offer) => this.#deferrals.dismiss(offer));
  }

  /** Hides the offer for some milliseconds: `snoozeDuration`, else a day. A newer one still shows. */
  snooze(duration: number = this.#options.snoozeDuration ?? DAY): void {
    this.#defer('snoozed', (offer) => this.#deferrals.snooze(offer, duration));
  }

  /** Never offers this version again. It can still be forced. */
  skipVersion(): void {
    if (this.state().surface === 'maintenanceNotice') return;
    this.#defer('skipped', (offer) => this.#deferrals.choose({ skipped: offer }));
  }

  /** Undoes `dismiss()`. */
  clearDismissal(): void {
    this.#deferrals.clearDismissed();
  }

  /** Undoes `snooze()`. */
  clearSnooze(): void {
    this.#deferrals.choose({ snooze: undefined });
  }

  /** Undoes `skipVersion()`. */
  clearSkippedVersion(): void {
    this.#deferrals.choose({ skipped: undefined });
  }

  /** What the user could put off now. */
  #offer(): string | undefined {
    const state = this.state();
    const surface = state.surface ?? state.kind;
    const isOffer =
      surface === 'optionalUpdate' || surface === 'patchReady' || surface === 'maintenanceNotice';
    return isOffer ? offerOf(state, surface, this.#gate.patch()) : undefined;
  }

  #defer(type: UpdateEvent['type'], hide: (offer: string) => void): void {
    const state = this.state();
    const offer = this.#offer();
    if (!offer) return;
    hide(offer);
    this.#emit(type, state);
  }

  #emit(type: UpdateEvent['type'], state = this.state()): void {
    this.#events.next({ type, state });
  }
}
