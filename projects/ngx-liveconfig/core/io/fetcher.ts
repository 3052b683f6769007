import { Subscription } from 'rxjs';
import { ConfigError, toConfigError } from '../model/config-error';
import { Runtime } from './runtime';
import { ConfigStatus, FetchResult } from '../model/config-status';
import { backoffDelay, timeLeft } from '../model/timing';

// A mistyped header should not keep kill switches from an app for ever.
const MAX_RETRY_AFTER = 86_400_000;

/** Decides when a request goes out: sharing, interval, timeout, backoff and `Retry-After`. */
export interface Fetcher {
  readonly loaded: Promise<void>;
  readonly status: () => Pick<ConfigStatus, 'fetch' | 'lastError'>;
  readonly fetch: (force?: boolean) => Promise<FetchResult>;
  /** Fetches by force, and drops a request in flight. Its callers get the new result. */
  readonly refetch: () => Promise<FetchResult>;
  readonly markStale: () => void;
}

/** What a fetcher runs. */
export interface FetchJob {
  readonly timeout: number;
  /** Whether the last success is inside the minimum interval. */
  readonly isFresh: () => boolean;
  /** Gets an answer, and returns the step that applies it. That step runs only if still wanted. */
  readonly request: (signal: AbortSignal) => Promise<() => FetchResult>;
}

interface FetchRecord {
  readonly stale?: boolean;
  /** When `Retry-After` was received, and how long it was. */
  readonly pause?: readonly [since: number, duration: number];
}

export function createFetcher(runtime: Runtime, job: FetchJob): Fetcher {
  const { after, now, publish, lifetime } = runtime;
  let status: ReturnType<Fetcher['status']> = { fetch: 'none' };
  let controller: AbortController | undefined;
  let latest: Promise<FetchResult>;
  let failures = 0;
  let staleMarks = 0;
  let isOnline = true;
  let isOwed = false;
  let pause: FetchRecord['pause'];
  // Waits are timers, not times, so that moving the clock cannot stretch them.
  let retryAfter: Subscription | undefined;
  let backoff: Subscription | undefined;

  const isRunning = (timer?: Subscription): boolean => !!timer && !timer.closed;
  const retry = (): void => {
    if (isOwed && isOnline) void fetch();
  };
  const save = (): void =>
    record.save(staleMarks || pause ? { stale: staleMarks > 0, pause } : undefined);

  const record = runtime.openRecord('fetch', (data) => {
    const stored = data as FetchRecord;
    // A success in this launch is newer than anything that storage has to say.
    if (status.fetch === 'success') return;
    if (stored.stale) staleMarks++;
    pause ??= stored.pause;
    const left = pause && timeLeft(pause[0], Math.min(pause[1], MAX_RETRY_AFTER), now());
    if (left && !retryAfter) retryAfter = after(left, retry);
  });

  function fail(error: ConfigError): FetchResult {
    status = { fetch: 'failed', lastError: error };
    isOwed = true;
    if (error.retryAfter) {
      pause = [now(), Math.min(error.retryAfter, MAX_RETRY_AFTER)];
      retryAfter?.unsubscribe();
      retryAfter = after(pause[1], retry);
      save();
    }
    backoff = after(backoffDelay(++failures, runtime.random()), retry);
    publish({ type: 'fetch-failed', error });
    return { outcome: 'failed', error };
  }

  async function send(mine: AbortController): Promise<FetchResult> {
    const marks = staleMarks;
    const timer = after(job.timeout, () =>
      mine.abort(new ConfigError('timeout', `The source gave no answer in ${job.timeout} ms.`)),
    );
    const answer = await job
      .request(mine.signal)
      .catch((error: unknown) => toConfigError(error, 'source-failed', 'The source'));
    timer.unsubscribe();
    if (lifetime.closed) return fetch();
    if (controller !== mine) return latest;
    controller = undefined;
    if (answer instanceof ConfigError) return fail(answer);

    status = { fetch: 'success' };
    failures = 0;
    isOwed = false;
    if (marks || pause) {
      // A mark made during the request may be about something that the answer missed.
      staleMarks -= marks;
      pause = undefined;
      save();
    }
    return answer();
  }

  function fetch(force?: boolean): Promise<FetchResult> {
    if (lifetime.closed) {
      const error = new ConfigError('destroyed', 'The client was destroyed.');
      return Promise.resolve({ outcome: 'failed', error });
    }
    if (controller) return latest;
    if (force) backoff?.unsubscribe();
    const isDue = force || isOwed || staleMarks > 0 || !job.isFresh();
    if (!isDue || isRunning(backoff) || isRunning(retryAfter)) {
      isOwed = isDue;
      return (latest = Promise.resolve({ outcome: 'throttled' }));
    }
    status = { ...status, fetch: 'pending' };
    const result = (latest = send((controller = new AbortController())));
    publish();
    return result;
  }

  runtime.online$.subscribe((online) => {
    const isBack = online && !isOnline;
    isOnline = online;
    if (isBack && isOwed) void fetch(true);
  });
  lifetime.add(() => controller?.abort());

  return {
    loaded: record.loaded,
    status: () => status,
    fetch,
    refetch() {
      controller?.abort();
      controller = undefined;
      return fetch(true);
    },
    markStale() {
      staleMarks++;
      save();
    },
  };
}
