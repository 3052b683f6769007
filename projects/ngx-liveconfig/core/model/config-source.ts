import { Observable, Unsubscribable } from 'rxjs';
import { ConfigContext } from './config-context';
import { ConfigValues } from './json-value';

/** The part of `fetch` that sources use. */
export type FetchFunction = (url: string, init: RequestInit) => Promise<Response>;

/** What a source is asked. */
export interface SourceRequest {
  /** Who is asking. The installation id stands in for a missing `id`. */
  readonly context: ConfigContext & { readonly id: string };
  /** The marker of the last snapshot, if the client still holds it and it is for this context. */
  readonly marker?: string;
  /** Aborts on a timeout, when the context changes, and when the client is destroyed. */
  readonly signal: AbortSignal;
  /** The client's way to make HTTP requests, which may lead through the app's interceptors. */
  readonly fetch: FetchFunction;
}

/** A user's place in an experiment. A source lists these by id, as `meta.experiments`. */
export interface ExperimentAssignment {
  /** Missing if the user is outside the experiment's share. */
  readonly variant?: string;
  /** The names whose values the experiment decides. Reading one of them is an exposure. */
  readonly names: readonly string[];
  /** Their values for a user outside the experiment. A missing name means the app's default. */
  readonly baseline?: ConfigValues;
  /** The values that each variant sets, so that one can be forced. */
  readonly variants?: Readonly<Record<string, ConfigValues>>;
}

/** A whole config. It replaces the last one. */
export interface SourceSnapshot {
  readonly values: ConfigValues;
  /** A label for people, such as a revision number. */
  readonly version?: string | number;
  /** An ETag, version, timestamp or hash. It is stored, and comes back with the next request. */
  readonly marker?: string;
  /**
   * A number that grows with each publish, such as its time. A lower one is held off for a while.
   * `httpSource` takes it from `Last-Modified`, and Firestore from `updateTime`.
   */
  readonly sequence?: number;
  /** Facts about the snapshot that are not values, as JSON. They are stored with it. */
  readonly meta?: ConfigValues & {
    readonly experiments?: Readonly<Record<string, ExperimentAssignment>>;
  };
}

/** A snapshot, or word that the one behind the request's marker is still current. */
export type SourceResult = SourceSnapshot | { readonly unchanged: true };

/** A backend. To fail, throw or reject; a `ConfigError` can carry `retryAfter`. */
export interface ConfigSource {
  /** Of an observable, the first value counts. */
  fetch(
    request: SourceRequest,
  ): SourceResult | PromiseLike<SourceResult> | Observable<SourceResult>;
  /** Set this if answers depend on the context, so that one user never sees another's values. */
  readonly perContext?: boolean;
  /** The client's default for the option of this name. */
  readonly minimumFetchInterval?: number;
  /**
   * How the backend announces changes. `withRealtime()` uses it when it is given no other. An
   * observable that needs injection, such as `SwPush.messages`, goes here.
   */
  readonly channel?: ConfigChannel | Observable<unknown>;
}

/** What a channel gets for one connection. */
export interface ChannelRequest {
  /** Who is listening. With a source that is not per context, a missing `id` is empty. */
  readonly context: SourceRequest['context'];
  /** A timer on the client's clock. */
  readonly after: (delay: number, work: () => void) => Unsubscribable;
}

/** That, as the library's own channels get it. */
export interface EngineChannelRequest extends ChannelRequest {
  /** Takes the ETag or version that the server had when the connection opened. */
  readonly ɵonCurrent?: (version: string) => void;
}

/** A way to hear that the config has changed. The client reconnects and catches up. */
export interface ConfigChannel {
  /**
   * Makes one connection. It emits `open` once no change can be missed, and `stale` for each change.
   * It emits `closed` if it has nothing to listen to for now, and may open again by itself.
   * It errors or completes when the connection is lost; a `ConfigError` can carry `retryAfter`.
   */
  connect(request: ChannelRequest): Observable<'open' | 'stale' | 'closed'>;
}
