import { computed, inject, Injectable, Signal, untracked } from '@angular/core';
import { Draft, produce } from 'immer';
import { RemoteConfig } from 'ngx-liveconfig';
import { ConfigError, FetchResult } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson, ɵkeys } from 'ngx-liveconfig/internal';
import { defer, distinctUntilChanged, map, Observable, startWith } from 'rxjs';
import { Preference, PreferenceDetails } from './preference';
import { Scopes } from './scopes';
import { PreferencesStatus } from './sync/preferences-status';

const IDLE: PreferencesStatus = {
  sync: 'synced',
  pendingWrites: 0,
  saveFailures: 0,
  load: 'none',
  loadFailures: 0,
};

function missingProvider(): never {
  throw new ConfigError(
    'missing-provider',
    'Add providePreferences() beside provideRemoteConfig().',
  );
}

/** The user's own settings. Reads are synchronous and never throw. See {@link providePreferences}. */
@Injectable({ providedIn: 'root', useFactory: missingProvider })
export class Preferences {
  readonly #config = inject(RemoteConfig);
  readonly #engine = inject(ɵEngine);
  readonly #scopes = inject(Scopes);
  readonly #cells = new WeakMap<
    Preference,
    { readonly raw: unknown; readonly found: ReturnType<typeof ɵkeys.resolveKey> }
  >();
  readonly #defaults = new WeakMap<
    Preference,
    { readonly value: unknown; readonly error?: ConfigError }
  >();

  /** Where the remote preferences stand. */
  readonly status: Signal<PreferencesStatus> = computed(
    () => {
      this.#scopes.revision();
      this.#engine.setup.track?.();
      return this.#scopes.sync?.status() ?? IDLE;
    },
    { equal: ɵjson.isEqual },
  );
  /** The status now, and then each change. */
  readonly status$: Observable<PreferencesStatus> = this.#watch(() => untracked(this.status));

  /** The value now. */
  get<T>(preference: Preference<T>): T {
    return this.#resolve(preference, (key) => this.#config.get(key)).value;
  }

  /** The value now, where it comes from, and any issue. A template or `computed` that calls it follows it. */
  details<T>(preference: Preference<T>): PreferenceDetails<T> {
    this.#scopes.revision();
    this.#engine.setup.track?.();
    return this.#resolve(preference, (key) => this.#config.details(key).value);
  }

  /** The value as a signal. It needs no injection context and no clean-up. */
  signal<T>(preference: Preference<T>): Signal<T> {
    return computed(() => {
      this.#scopes.revision();
      this.#engine.setup.track?.();
      return this.get(preference);
    });
  }

  /** The value now, and then each real change. */
  select<T>(preference: Preference<T>): Observable<T> {
    return this.#watch(() => this.get(preference));
  }

  /** Applies a value at once. Throws if the key refuses it. */
  set<T>(preference: Preference<T>, value: NoInfer<NonNullable<T>>): void {
    this.#scopes.write(preference.scope, preference.key.name, ɵkeys.toRaw(preference.key, value));
  }

  /**
   * Sets the present value, as edited by an immer recipe. Until storage or the first load has
   * answered, that is the default, and the result replaces the stored value.
   */
  update<T>(preference: Preference<T>, recipe: (draft: Draft<T>) => Draft<T> | void): void {
    const { value } = untracked(() => this.details(preference));
    const edited = produce(value, recipe as (draft: Draft<T>) => void);
    this.set(preference, edited as NonNullable<T>);
  }

  /** Goes back to the default, and follows it from then on. */
  reset(preference: Preference): void {
    this.#scopes.write(preference.scope, preference.key.name, null);
  }

  /** Loads the user's values and sends what is queued, past any backoff. It never rejects. */
  reload(): Promise<FetchResult> {
    return this.#scopes.sync?.reload() ?? Promise.resolve({ outcome: 'throttled' });
  }

  #resolve<T>(
    preference: Preference<T>,
    read: (key: NonNullable<Preference<T>['defaultFrom']>) => T | undefined,
  ): PreferenceDetails<T> {
    const { key, scope, defaultFrom } = preference;
    const raw = this.#scopes.read(scope, key.name);
    let cell = this.#cells.get(preference);
    if (!cell || cell.raw !== raw) {
      const last = cell?.found.details.issue;
      this.#cells.set(
        preference,
        (cell = { raw, found: ɵkeys.resolveKey(key, [['override', raw]], cell?.found) }),
      );
      const { issue: error } = cell.found.details;
      if (error && error.message !== last?.message)
        this.#engine.publishSoon({ type: 'key-issue', name: key.name, error });
    }
    const { value, source, issue } = cell.found.details;
    if (source === 'override') return { value: value as T, source: 'user' };
    const remote = defaultFrom && read(defaultFrom);
    const misfit = remote === undefined ? undefined : this.#checkDefault(preference, remote);
    return {
      ...(remote === undefined || misfit
        ? { value: value as T, source: 'default' }
        : { value: remote, source: 'config' }),
      ...((issue ?? misfit) && { issue: issue ?? misfit }),
    };
  }

  /** The config key may allow more than the preference does. */
  #checkDefault(preference: Preference, value: unknown): ConfigError | undefined {
    const last = this.#defaults.get(preference);
    if (last && last.value === value) return last.error;
    let error: ConfigError | undefined;
    try {
      if (value !== null) ɵkeys.toRaw(preference.key, value);
    } catch (thrown) {
      error = thrown as ConfigError;
      this.#engine.publishSoon({ type: 'key-issue', name: preference.key.name, error });
    }
    this.#defaults.set(preference, { value, error });
    return error;
  }

  #watch<T>(read: () => T): Observable<T> {
    return defer(() =>
      this.#engine.changes$.pipe(startWith(undefined), map(read), distinctUntilChanged()),
    );
  }
}
