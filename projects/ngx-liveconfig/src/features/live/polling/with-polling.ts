import { DOCUMENT, isPlatformBrowser } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import { ConfigError } from 'ngx-liveconfig/core';
import { ɵfeatures } from 'ngx-liveconfig/internal';
import { RemoteConfigFeature } from '../../../client/remote-config-feature';
import { TAB_PROVIDERS, TabGroup } from '../tabs/tab-group';
import { startPolling } from './poller';

/** Options of {@link withPolling}. */
export interface PollingOptions {
  /**
   * Milliseconds from the last success of any tab to the next request, before jitter. A longer
   * `minimumFetchInterval` wins. Default: 300,000 (five minutes). Jitter adds up to 10%.
   */
  readonly interval?: number;
}

/**
 * Fetches at an interval while the page is visible and online, and when it is shown again.
 * Tabs of one app and context share the requests. It does nothing on the server.
 *
 * @example
 * ```ts
 * provideRemoteConfig({ source, keys }, withPolling({ interval: 60_000 }))
 * ```
 */
export function withPolling({ interval = 300_000 }: PollingOptions = {}): RemoteConfigFeature {
  if (!(Number.isFinite(interval) && interval > 0)) {
    throw new ConfigError(
      'invalid-option',
      `The polling interval is ${interval}. Give a finite number of milliseconds above 0.`,
    );
  }
  return {
    ɵproviders: [...TAB_PROVIDERS, { provide: ɵfeatures.SERVICES.pace, useValue: true }],
    ɵplugin(engine) {
      if (!isPlatformBrowser(inject(PLATFORM_ID)) || engine.options.loadMode === 'local-only')
        return;
      const tabs = inject(TabGroup);
      const document = inject(DOCUMENT);
      engine.aroundTimers(() => startPolling(engine, tabs, document, interval));
    },
  };
}
