import { Subscription } from 'rxjs';
import { ConfigError, toConfigError } from '../model/config-error';
import { ConfigEvent, FetchResult } from '../model/config-status';
import { backoffDelay, timeLeft } from '../model/timing';
import {
  fetchFailed,
  fetchStarted,
  FetchState,
  fetchSucceeded,
  markedStale,
  MAX_RETRY_AFTER,
  NOT_FETCHED,
} from '../state/fetch-state';
import { Runtime } from './runtime';
import { RecordListener, StoredRecord } from './stored-record';

/** Decides when a request goes out: sharing, interval, timeout, backoff and `Retry-After`. */
export interface Fetcher {
  readonly loaded: Promise<void>;
  readonly fetch: (force?: boolean) => Promise<FetchResult>;
  /** Drops the request in flight. Its callers get the result of the next one. */
  readonly abort: () => void;
  readonly markStale: () => void;
  /** Turns to another backend, which has its own record and no part in the last one's failures. */
  readonly reopen: () => void;
}

/** What a fetcher runs, and where it keeps its state. */
export interface FetchJob {
  readonly timeout: number;
  readonly state: () => FetchState;
  /** Without `events`, nobody needs to be told. */
  readonly commit: (next: FetchState, events?: ConfigEvent[]) => void;
  readonly openRecord: (onData: RecordListener) => StoredRecord;
  /** Whether the last success is inside the minimum interval. */
  readonly isFresh: () => boolean;
  /** How long `Retry-After` may hold up a request just now, if there is a limit. */
  readonly maxRetryAfter?: () => number | undefined;
  /** Gets an answer, and returns the step that applies it. That step runs only if still wanted. */
  readonly request: (signal: AbortSignal, isForced?: boolean) => Promise<() => FetchResult>;
}

interface FetchRecord extends Pick<FetchState, 'pause'> {
  readonly stale?: boolean;
}

export function createFetcher(
  { after, now, random, lifetime, online$ }: Runtime,
  job: FetchJob,
): Fetcher {
  const { state, commit } = job;
  let controller: AbortController | undefined;
  let latest: Promise<FetchResult>;
  let isOnline = true;
  let isOwed = false;
  let opened = 0;
  // Waits are timers, not times, so that moving the clock cannot stretch them.
  let retryAfter = Subscription.EMPTY;
  let backoff = Subscription.EMPTY;

  const retry = (): void => {
    if (isOwed && isOnline) void fetch();
  };

  /** Stores what has to outlast a reload, if that has changed. */
  function update(next: FetchState, events?: ConfigEvent[]): void {
    const { staleMarks, pause } = next;
    const hasSameMarks = staleMarks === state().staleMarks;
    const hasSamePause = pause === state().pause;
    if (!hasSameMarks || !hasSamePause) {
      record.save((stored) => {
        // The part that has not changed here may have in another tab.
        const theirs = stored as FetchRecord | undefined;
        const stale = !!(staleMarks || (hasSameMarks && theirs?.stale));
        const kept = (hasSamePause && theirs?.pause) || pause;
        return stale || kept ? { stale, pause: kept } : undefined;
      });
    }
    commit(next, events);
  }

  function open(): StoredRecord {
    const mine = ++opened;
    return job.openRecord((data) => {
      const stored = data as FetchRecord;
      // A success in this launch is newer than anything that storage has to say.
      if (state().fetch === 'success' || mine !== opened) return;
      const { pause = stored.pause } = state();
      const left = pause && timeLeft(pause[0], Math.min(pause[1], MAX_RETRY_AFTER), now());
      if (left && retryAfter.closed) retryAfter = after(left, retry);
      commit({ ...(stored.stale ? markedStale(state()) : state()), pause });
    });
  }
  let record = open();

  async function send(mine: AbortController, isForced?: boolean): Promise<FetchResult> {
    const { staleMarks } = state();
    const timer = after(job.timeout, () =>
      mine.abort(new ConfigError('timeout', `The source gave no answer in ${job.timeout} ms.`)),
    );
    const answer = await job
      .request(mine.signal, isForced)
      .catch((error: unknown) => toConfigError(error, 'source-failed', 'The source'));
    timer.unsubscribe();
    if (lifetime.closed) return fetch();
    if (controller !== mine) return latest;
    controller = undefined;
    isOwed = answer instanceof ConfigError;
    if (!(answer instanceof ConfigError)) {
      update(fetchSucceeded(state(), staleMarks));
      return answer();
    }

    const next = fetchFailed(state(), answer, now());
    if (answer.retryAfter) {
      retryAfter.unsubscribe();
      retryAfter = after(next.pause![1], retry);
    }
    backoff = after(backoffDelay(next.failures, random()), retry);
    update(next, [{ type: 'fetch-failed', error: answer }]);
    return { outcome: 'failed', error: answer };
  }

  function fetch(force?: boolean): Promise<FetchResult> {
    if (lifetime.closed) {
      const error = new ConfigError('destroyed', 'The client was destroyed.');
      return Promise.resolve({ outcome: 'failed', error });
    }
    if (controller) return latest;
    if (force) backoff.unsubscribe();
    const limit = job.maxRetryAfter?.();
    if (limit && !timeLeft(state().pause?.[0], limit, now())) retryAfter.unsubscribe();
    const isDue = force || isOwed || state().staleMarks > 0 || !job.isFresh();
    if (!isDue || !backoff.closed || !retryAfter.closed) {
      isOwed = isDue;
      return (latest = Promise.resolve({ outcome: 'throttled' }));
    }
    const result = (latest = send((controller = new AbortController()), force));
    commit(fetchStarted(state()), []);
    return result;
  }

  function abort(): void {
    controller?.abort();
    controller = undefined;
  }

  online$.subscribe((online) => {
    const isBack = online && !isOnline;
    isOnline = online;
    if (isBack && isOwed) void fetch(true);
  });
  lifetime.add(abort);

  return {
    loaded: record.loaded,
    fetch,
    abort,
    reopen() {
      retryAfter.unsubscribe();
      commit({ ...NOT_FETCHED, requests: state().requests });
      record = open();
    },
    markStale: () => update(markedStale(state())),
  };
}
