import { ConfigError } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';

const MESSAGE =
  "The config's own request timed out, and no interceptor was seen to pass it on. If one waits " +
  'for the config, let that request pass: if (isConfigRequest(request)) return next(request).';

/**
 * Returns the function that watches a request until its caller has seen it leave the interceptors.
 * If start-up or the request times out before that, it names the likely cause, once.
 */
export function createHoldUpReport(engine: ɵEngine): (signal?: AbortSignal | null) => Subscription {
  const { readyTimeout = 3000 } = engine.options;
  let isReported = false;

  function report(): void {
    if (isReported) return;
    isReported = true;
    // The default logger would keep a `timeout` out of a production build's console.
    engine.publishSoon({ type: 'source-issue', error: new ConfigError('source-failed', MESSAGE) });
  }

  return (signal) => {
    const watch = engine.client.events$.subscribe((event) => {
      const duration = event.type === 'ready' ? event.status.startupDuration : undefined;
      // A timer may fire a little before the clock says that it should.
      if (duration && duration >= readyTimeout * 0.9) report();
    });
    signal?.addEventListener('abort', () => {
      if (!watch.closed && (signal.reason as ConfigError).code === 'timeout') report();
    });
    return watch;
  };
}
