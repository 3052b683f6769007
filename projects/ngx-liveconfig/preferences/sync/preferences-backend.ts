import { ConfigValues, FetchFunction } from 'ngx-liveconfig/core';

/** What a backend is told with each request. */
export interface PreferencesRequest {
  /** The `id` of the config's context. */
  readonly userId: string;
  /** Aborts on a timeout and when the user changes. Send nothing after that. */
  readonly signal: AbortSignal;
  /** The client's way to make HTTP requests, which may lead through the app's interceptors. */
  readonly fetch: FetchFunction;
}

/** One change. It may arrive twice, or late. */
export interface PreferenceWrite {
  readonly name: string;
  /** JSON. `null` removes the name. */
  readonly value: unknown;
  /** With `sequence`, lets a backend ignore a write unless it is this device's latest to the name. */
  readonly device: string;
  readonly sequence: number;
}

/**
 * Where remote preferences live. To fail, reject; a `ConfigError` can carry `retryAfter`. One whose
 * `status` is 400, 409, 413 or 422 refuses a write for good.
 */
export interface PreferencesBackend {
  /** Gives all the user's values by name. */
  load(request: PreferencesRequest): Promise<ConfigValues>;
  save(write: PreferenceWrite, request: PreferencesRequest): Promise<unknown>;
}
