import { EnvironmentProviders, inject } from '@angular/core';
import { provideRemoteConfig, RemoteConfigFeature } from 'ngx-liveconfig';
import { ConfigOptions, ConfigSnapshot } from 'ngx-liveconfig/core';
import { ɵfeatures, ɵjson } from 'ngx-liveconfig/internal';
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
 * It has no timeouts unless you give some.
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
    ɵproviders: [
      { provide: TestBackend, useFactory: createBackend },
      RemoteConfigController,
      // The test decides when a request goes out.
      { provide: ɵfeatures.SERVICES.pace, useValue: true },
    ],
    // This comes last, so that the app's own features can be passed in, persistence too.
    ɵconfigure: () => ({ storage: undefined }),
    ɵplugin({ receive, now }) {
      const backend = inject(TestBackend);
      const current = (): ConfigSnapshot => ɵjson.toSnapshot(backend.snapshot(), now());
      if (!loading) receive({ snapshot: current(), sync: { at: now(), context: 0 }, earlier: {} });
      return {
        // An answer that is under way must not undo what a test has just published.
        inspect: (answer) =>
          ɵjson.isEqual(answer.snapshot.values, current().values)
            ? answer
            : { ...answer, snapshot: current() },
      };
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
