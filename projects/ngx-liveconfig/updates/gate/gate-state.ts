import { Location } from '@angular/common';
import {
  computed,
  DestroyRef,
  DOCUMENT,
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
import { PATCH_SOURCE } from './patch-source';
import { DEFAULT_POLICY_KEY, policyKey } from './policy-key';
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
  readonly #ticks = signal(0);
  readonly #remotePolicy = injectConfig(policyKey(this.#options));
  /** The remote policy, or the app's own until the remote one next changes. */
  readonly #policy = linkedSignal(this.#remotePolicy);

  /** The id of a downloaded version. */
  readonly patch = signal<string | undefined>(undefined);
  readonly platform = computed(() => this.#options.platform ?? this.#context().platform ?? 'web');
  readonly language = computed(
    () => this.#evaluate(this.#options.language) ?? this.#context().language ?? this.#pageLanguage,
  );
  readonly isBypassed = computed(() => !!this.#evaluate(this.#options.bypass));

  readonly decision: Signal<UpdateDecision> = computed(
    () => {
      this.#ticks();
      const applies =
        this.#options.environments?.includes(this.#context().environment ?? '') ?? true;
      return decideUpdate(applies ? this.#policy() : undefined, {
        currentVersion: this.#version(),
        platform: this.platform(),
        language: this.language(),
        now: this.#engine.now(),
        isPatchReady: applies && this.patch() !== undefined,
        storeUrls: this.#options.storeUrls,
      });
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
    engine.changes$.subscribe(() => this.#context.set(engine.state().context));
    engine.lifetime.add(
      inject(PATCH_SOURCE, { optional: true })?.ready$.subscribe({
        next: (id) => this.#change(() => this.patch.set(id)),
        error: (cause: unknown) => this.report('The patch source failed.', cause),
      }),
    );
    this.#loadVersion();
  }

  isOpen(url: string): boolean {
    const path = url.replace(/[?#;].*/s, '') || '/';
    return !!this.#options.openRoutes?.some((route) => {
      if (typeof route !== 'string') return path.search(route) >= 0;
      const open = `/${route.replace(/^\/|\/$/g, '')}`;
      return path === open || path.startsWith(`${open}/`);
    });
  }

  applyPolicy(raw: unknown): void {
    this.#change(() => this.#policy.set(raw ?? this.#remotePolicy()));
  }

  /** Decides again, because time has passed. */
  tick(): void {
    this.#change(() => this.#ticks.update((ticks) => ticks + 1));
  }

  report(message: string, cause?: unknown): void {
    const error = new ConfigError('update-gate', message, { cause });
    this.#engine.publishSoon({
      type: 'key-issue',
      name: this.#options.key ?? DEFAULT_POLICY_KEY,
      error,
    });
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
    Promise.resolve(version).then(
      (resolved) => this.#change(() => accept(resolved)),
      (cause: unknown) =>
        this.report('currentVersion was rejected, so no update is asked for.', cause),
    );
  }
}
