import { ConfigError } from '../model/config-error';
import { ConfigStatus } from '../model/config-status';

// A mistyped header should not keep kill switches from an app for ever.
export const MAX_RETRY_AFTER = 86_400_000;

/** Where the requests to one backend stand. */
export interface FetchState extends Pick<ConfigStatus, 'fetch' | 'lastError'> {
  /** How many have begun. */
  readonly requests: number;
  /** How many have failed in a row. */
  readonly failures: number;
  /** Calls of `markStale()` that no request has answered yet. */
  readonly staleMarks: number;
  /** When `Retry-After` was received, and how long it was. */
  readonly pause?: readonly [since: number, duration: number];
}

export const NOT_FETCHED: FetchState = { fetch: 'none', requests: 0, failures: 0, staleMarks: 0 };

export function fetchStarted(state: FetchState): FetchState {
  return { ...state, fetch: 'pending', requests: state.requests + 1 };
}

/** A mark made during the request may be about something that the answer missed, and so stays. */
export function fetchSucceeded(state: FetchState, marksAtStart: number): FetchState {
  const staleMarks = state.staleMarks - marksAtStart;
  return { fetch: 'success', requests: state.requests, failures: 0, staleMarks };
}

export function fetchFailed(state: FetchState, lastError: ConfigError, now: number): FetchState {
  const { retryAfter } = lastError;
  const pause = retryAfter ? ([now, Math.min(retryAfter, MAX_RETRY_AFTER)] as const) : state.pause;
  return { ...state, fetch: 'failed', lastError, failures: state.failures + 1, pause };
}

export function markedStale(state: FetchState): FetchState {
  return { ...state, staleMarks: state.staleMarks + 1 };
}
