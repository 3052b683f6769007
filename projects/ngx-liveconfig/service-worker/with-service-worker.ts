import { inject, provideEnvironmentInitializer } from '@angular/core';
import { ConfigError, RemoteConfigFeature } from 'ngx-liveconfig';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { ɵPATCH_SOURCE } from 'ngx-liveconfig/gate-page';
import { bypassingSource } from './bypass-service-worker';
import { Recovery } from './recovery';
import { injectEnabledUpdates, WorkerPatchSource } from './worker-patch-source';

/** Options of {@link withServiceWorker}. */
export interface ServiceWorkerFeatureOptions {
  /**
   * Milliseconds between looks for a new version. Default: only the worker's own, at page loads. It
   * must be 1,000 or more.
   */
  readonly checkInterval?: number;
  /** Whether config requests get the parameter or the header `ngsw-bypass`. Default: true. */
  readonly bypass?: boolean;
}

/**
 * Connects Angular's service worker: the update gate offers the versions that it downloads, config
 * requests pass its cache by, and a page whose files are gone reloads once.
 */
export function withServiceWorker(options: ServiceWorkerFeatureOptions = {}): RemoteConfigFeature {
  const { checkInterval, bypass = true } = options;
  if (
    checkInterval !== undefined &&
    !(typeof checkInterval === 'number' && checkInterval >= 1000)
  ) {
    throw new ConfigError(
      'invalid-option',
      `The option "checkInterval" is ${checkInterval}. Give a number of milliseconds, 1000 or more.`,
    );
  }
  return {
    // What is no source is left as it is, for the client to refuse.
    ɵconfigure: ({ source }) =>
      bypass && injectEnabledUpdates() && typeof source?.fetch === 'function'
        ? { source: bypassingSource(source) }
        : {},
    ɵproviders: [
      Recovery,
      WorkerPatchSource,
      { provide: ɵPATCH_SOURCE, useExisting: WorkerPatchSource },
      provideEnvironmentInitializer(() => {
        const recovery = inject(Recovery);
        inject(ɵEngine).lifetime.add(
          injectEnabledUpdates()?.unrecoverable.subscribe(({ reason }) => recovery.recover(reason)),
        );
        if (checkInterval) inject(WorkerPatchSource).checkEvery(checkInterval);
      }),
    ],
  };
}
