import { EnvironmentProviders, inject } from '@angular/core';
import { provideRemoteConfig, RemoteConfigFeature } from 'ngx-liveconfig';
import { ConfigOptions, ConfigSnapshot, ɵisEqual, ɵtoSnapshot, ɵwrap } from 'ngx-liveconfig/core';
import { of } from 'rxjs';
import { RemoteConfigController } from './remote-config-controller';
import { TestBackend } from './test-backend';
import { TestValues, toEntries } from './test-values';

/** Options of {@link provideRemoteConfigTesting}. */
export interface TestingOptions<T extends readonly unknown[]> extends Omit<
  ConfigOptions,
  'source' | 'storage'
> {
  /** What the backend holds. The first read gives these, under any activation policy. */
  readonly values?: TestValues<T>;
  /** Starts with no values and a request that waits for `flush()`, `publish()` or `fail()`. */
  readonly loading?: boolean;
}

/**
 * Provides a real `RemoteConfig` with no network or storage, and a {@link RemoteConfigController}.
 *
 * @example
 * ```ts
 * provideRemoteConfigTesting({ values: [[keys.pageSize, 5]] }, withUpdateGate({ currentVersion: '1.0.0' }))
 * ```
 */
export function provideRemoteConfigTesting<T extends readonly unknown[] | []>(
  { values, loading, ...options }: TestingOptions<T> = {},
  ...features: readonly RemoteConfigFeature[]
): EnvironmentProviders {
  const entries = toEntries(values ?? []);

  function createBackend(): TestBackend {
    const backend = new TestBackend();
    for (const [name, raw] of entries) backend.values.set(name, raw);
    backend.isLoading = !!loading;
    return backend;
  }

  const testing: RemoteConfigFeature = {
    ɵproviders: [{ provide: TestBackend, useFactory: createBackend }, RemoteConfigController],
    // This comes last, so that the app's own features can be passed in, persistence too.
    ɵconfigure: () => ({ storage: undefined }),
    ɵattach({ store, sync, now }) {
      const backend = inject(TestBackend);
      const current = (): ConfigSnapshot => ɵtoSnapshot(backend.snapshot(), now());
      const { receive } = store;
      ɵwrap(store, {
        // An answer that is under way must not undo what a test has just published.
        receive: (answer) =>
          receive(ɵisEqual(answer.values, current().values) ? answer : current()),
      });
      ɵwrap(sync, {
        load() {
          if (loading) return;
          sync.receive(current(), { at: now(), context: 0 });
          store.activate();
        },
      });
    },
  };
  // A slow test must not see a timeout that it has not asked for.
  const defaults = { fetchTimeout: Infinity, readyTimeout: Infinity, online$: of(true) };
  return provideRemoteConfig(
    () => ({ ...defaults, ...options, source: inject(TestBackend) }),
    ...features,
    testing,
  );
}
