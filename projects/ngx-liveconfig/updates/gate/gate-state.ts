import { DOCUMENT, Location } from '@angular/common';
import {
  computed,
  DestroyRef,
  inject,
  Injectable,
  Injector,
  linkedSignal,
  LOCALE_ID,
  runInInjectionContext,
  Signal,
  signal,
} from '@angular/core';
import { injectConfig } from 'ngx-liveconfig';
import { compareVersions, ConfigError, decideUpdate, UpdateDecision } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { Deferrals } from './deferrals';
import { HeldPolicy } from './held-policy';
import { PATCH_SOURCE } from './patch-source';
import { DEFAULT_POLICY_KEY, policyKey } from './policy-key';
import { routePath } from './route-path';
import { UPDATE_GATE_OPTIONS } from './update-gate-options';
import { offerOf, UpdateSurface } from './update-state';

/** Gathers what the decision depends on, as signals, and makes it. */
@Injectable()
export class GateState {
  readonly #options = inject(UPDATE_GATE_OPTIONS);
  readonly #engine = inject(ɵEngine);
  readonly #injector = inject(Injector);
  readonly #deferrals = inject(Deferrals);
  readonly #pageLanguage = inject(DOCUMENT).documentElement.lang || inject(LOCALE_ID);
  readonly #context = signal(this.#engine.state().context);
  readonly #version = signal<string | undefined>(undefined);
  readonly #path = signal('');
  readonly #changes = signal(0);
  readonly #key = policyKey(this.#options);
  readonly #remotePolicy = injectConfig(this.#key);
  readonly #held = new HeldPolicy(this.#engine, this.#key);
  readonly #heldPolicy = computed(
    () => {
      // The first changes along with the values, so that no reader sees the gate open in between.
      this.#engine.setup.track?.();
      this.#changes();
      return this.#held.get();
    },
    { equal: ɵjson.isEqual },
  );
  /** The backend's last word, which outlasts the wait for a new user's. */
  readonly #lastPolicy = linkedSignal<unknown[], unknown>({
    source: () => [this.#heldPolicy() ?? this.#remotePolicy(), this.#changes()],
    computation: ([policy], last) => (last && !this.#held.isKnown() ? last.value : policy),
  });
  /** The app's own policy, until the backend's next changes. */
  readonly #ownPolicy = linkedSignal({
    source: computed(this.#lastPolicy, { equal: ɵjson.isEqual }),
    computation: (): unknown => undefined,
  });
  #isReadingVersion = false;

  /** The longest wait for what {@link isUndecided} is about. */
  readonly patience = this.#engine.options.readyTimeout ?? 3000;
  /** The id of a downloaded version. */
  readonly patch = signal<string | undefined>(undefined);
  readonly platform = computed(() => this.#options.platform ?? this.#context().platform ?? 'web');
  readonly language = computed(
    () => this.#evaluate(this.#options.language) ?? this.#context().language ?? this.#pageLanguage,
  );
  readonly isBypassed = computed(() => !!this.#evaluate(this.#options.bypass));

  readonly decision: Signal<UpdateDecision> = computed(
    () => {
      // The clock may have been moved since, even if the policy is the same.
      this.#changes();
      const own = this.#ownPolicy();
      const decision = this.#decide(own ?? this.#remotePolicy());
      if (own !== undefined || this.#heldPolicy() === undefined) return decision;
      // It may be another user's policy, so it says nothing unless it closes the app.
      const held = this.#decide(this.#heldPolicy());
      return held.isBlocking
        ? held
        : { ...decision, nextChangeAt: decision.nextChangeAt ?? held.nextChangeAt };
    },
    { equal: ɵjson.isEqual },
  );

  readonly surface = computed((): UpdateSurface | undefined => {
    const decision = this.decision();
    const { kind } = decision;
    if (this.isBypassed() || this.isOpen(this.#path())) return undefined;
    if (kind === 'maintenance' || kind === 'forceUpdate') return kind;
    const offers: UpdateSurface[] =
      kind === 'optionalUpdate' || kind === 'patchReady' ? [kind] : [];
    if (decision.notice) offers.push('maintenanceNotice');
    return offers.find(
      (surface) => !this.#deferrals.hides(offerOf(decision, surface, this.patch())),
    );
  });

  constructor() {
    const engine = this.#engine;
    const location = inject(Location);
    this.#path.set(location.path());
    const stop = location.onUrlChange(() => this.#change(() => this.#path.set(location.path())));
    inject(DestroyRef).onDestroy(stop);
    engine.changes$.subscribe(() => this.#follow());
    engine.lifetime.add(
      inject(PATCH_SOURCE, { optional: true })?.ready$.subscribe({
        next: (id) => this.#change(() => this.patch.set(id)),
        error: (cause: unknown) => this.report('The patch source failed.', cause),
      }),
    );
    this.#loadVersion();
    this.#follow();
  }

  /** Whether the version or a stored policy is still being read, and could close the gate. */
  isUndecided(): boolean {
    const hasPolicy =
      (this.#ownPolicy() ?? this.#heldPolicy() ?? this.#remotePolicy()) !== undefined;
    const isReading = (this.#isReadingVersion && hasPolicy) || this.#held.isLoading();
    return isReading && !this.decision().isBlocking;
  }

  isOpen(url: string): boolean {
    const path = routePath(url);
    return !!this.#options.openRoutes?.some((route) => {
      if (typeof route !== 'string') return path.search(route) >= 0;
      const open = routePath(route);
      return path === open || path.startsWith(`${open}/`);
    });
  }

  applyPolicy(raw: unknown): void {
    this.#change(() => this.#ownPolicy.set(raw ?? undefined));
  }

  /** Decides again, because time has passed. */
  tick(): void {
    this.#engine.publish();
  }

  report(message: string, cause?: unknown): void {
    const error = new ConfigError('update-gate', message, { cause });
    this.#engine.publishSoon({
      type: 'key-issue',
      name: this.#options.key ?? DEFAULT_POLICY_KEY,
      error,
    });
  }

  #decide(policy: unknown): UpdateDecision {
    const applies = this.#options.environments?.includes(this.#context().environment ?? '') ?? true;
    return decideUpdate(applies ? policy : undefined, {
      currentVersion: this.#version(),
      platform: this.platform(),
      language: this.language(),
      now: this.#engine.now(),
      isPatchReady: applies && this.patch() !== undefined,
      storeUrls: this.#options.storeUrls,
    });
  }

  #follow(): void {
    const { context } = this.#engine.state();
    // A sign-in may leave these out. The client then stays in its first environment, too.
    this.#context.update((last) => ({
      ...context,
      environment: context.environment ?? this.#engine.options.context?.environment,
      platform: context.platform ?? last.platform,
    }));
    this.#held.review((policy) => {
      const { isBlocking, nextChangeAt } = this.#decide(policy);
      return isBlocking || nextChangeAt !== undefined || this.#isReadingVersion;
    });
    this.#changes.update((changes) => changes + 1);
  }

  #change(write: () => void): void {
    write();
    this.#engine.publish();
  }

  /** A function of the app's that throws must neither break the gate nor open it. */
  #evaluate<T>(option: T | (() => T)): T | undefined {
    try {
      return typeof option === 'function'
        ? runInInjectionContext(this.#injector, option as () => T)
        : option;
    } catch (cause) {
      this.report('A function in the options of withUpdateGate() threw.', cause);
      return undefined;
    }
  }

  #loadVersion(): void {
    const accept = (version?: string): void => {
      if (compareVersions(version, version) === 0) this.#version.set(version);
      else
        this.report(
          `currentVersion is ${JSON.stringify(version)}, so no update is asked for. Give one such as "2.1.0".`,
        );
    };
    const version = this.#evaluate(this.#options.currentVersion);
    if (typeof version === 'string') return accept(version);
    this.#isReadingVersion = true;
    const timer = this.#engine.after(this.patience, () =>
      this.report('currentVersion has not resolved yet, so no update is asked for until it does.'),
    );
    void Promise.resolve(version)
      .then(accept, (cause: unknown) =>
        this.report('currentVersion was rejected, so no update is asked for.', cause),
      )
      .then(() => {
        timer.unsubscribe();
        this.#change(() => (this.#isReadingVersion = false));
      });
  }
}
