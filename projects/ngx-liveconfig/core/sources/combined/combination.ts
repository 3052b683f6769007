import { Subscription } from 'rxjs';
import { ConfigHost, wrap } from '../../client/config-host';
import { ConfigSnapshot } from '../../model/config-snapshot';
import { FetchResult } from '../../model/config-status';
import { ConfigError } from '../../model/config-error';
import { isEqual } from '../../model/json-value';
import { SourceSnapshot } from '../../model/config-source';
import { openLocalReceiver } from '../local-receiver';
import { Members } from './members';

/** Keeps one client and the members of its combination in step. */
export class Combination {
  readonly #receive: ReturnType<typeof openLocalReceiver>;
  #isForced = false;
  #isReviewing = false;
  #hasStarted = false;
  /** The request that is waiting for the members. */
  #round?: AbortSignal;
  #ownMarker?: string;
  #seen?: ConfigSnapshot;
  #owner?: string;
  /** Runs from a change of user until that user's values are in. */
  #switching?: Subscription;
  #isEmptied = false;

  constructor(
    private readonly host: ConfigHost,
    readonly members: Members,
    private readonly timeout: number,
  ) {
    const { client, store, sync } = host;
    const markMembers = (): void => members.hosts.forEach((member) => member.sync.markStale());
    const { markStale } = client;
    const { fetch } = sync;
    const { restore } = store;
    this.#receive = openLocalReceiver(host);
    this.#owner = sync.owner();

    wrap(client, {
      markStale() {
        markMembers();
        markStale();
      },
    });
    wrap(sync, {
      fetch: (force) => {
        this.#isForced = !!force;
        const result = fetch(force);
        this.#isForced = false;
        return result;
      },
    });
    wrap(store, {
      restore: (stored) => {
        restore(stored);
        // Slow storage has lost to a fetch, but may hold the last values of a source that failed.
        if (store.layers().fetched === stored.fetched) return;
        this.#guarded(() => members.seed(stored.fetched));
        members.forget();
      },
    });

    // A service worker can mark only the client as stale.
    host.openRecord('fetch', (data) => (data as { stale?: boolean }).stale && markMembers());
    host.featureStatus.sources = members.status();
    host.changes$.subscribe(() => this.#review());
    for (const member of members.hosts.values()) member.changes$.subscribe(() => this.#review());
  }

  async fetch(signal: AbortSignal): Promise<SourceSnapshot> {
    const force = this.#isForced;
    let results: readonly FetchResult[] = [];
    this.#round = signal;
    signal.addEventListener('abort', () => this.host.publishSoon());
    this.#guarded(() => this.#follow());
    // Members tell of their requests at once, which must wait until the client has noted its own.
    await undefined;
    if (!signal.aborted) results = await this.#ask(force);
    signal.throwIfAborted();
    this.#round = undefined;
    this.#noteStatus();

    const errors = Object.values(this.members.status()).map(({ lastError }) => lastError);
    const hasFailed = results.some(({ error }) => error) || errors.every(Boolean);
    const failure = hasFailed && !results.some(isAnswer) && pickFailure(errors);
    if (failure) throw failure;
    return this.#merge();
  }

  /** The results so far, once all have ended or one has answered and the timeout has passed. */
  #ask(force: boolean): Promise<readonly FetchResult[]> {
    const { hosts } = this.members;
    const results: FetchResult[] = [];
    const isFirst = !this.#hasStarted;
    this.#hasStarted = true;
    return new Promise((resolve) => {
      const check = (): void => {
        if (results.length < hosts.size && !(timer.closed && results.some(isAnswer))) return;
        timer.unsubscribe();
        resolve([...results]);
      };
      const timer = this.host.after(this.timeout, check);
      for (const { client, sync } of hosts.values()) {
        void sync.fetch(force).then((result) => {
          results.push(result);
          check();
        });
        if (isFirst) void client.start();
      }
    });
  }

  #merge(): SourceSnapshot {
    const merged = this.members.merge();
    this.#ownMarker = merged.marker;
    return merged;
  }

  /** Brings the members up to date with the client's context, and with values that it got elsewhere. */
  #follow(): void {
    const { store, sync } = this.host;
    const { fetched } = store.layers();
    const state = sync.state();
    this.members.follow(this.host);
    if (this.#owner !== sync.owner()) {
      this.#owner = sync.owner();
      const { after, options, publish } = this.host;
      this.#isEmptied = !state;
      this.#switching?.unsubscribe();
      if (!state || this.#switching) this.#switching = after(options.readyTimeout ?? 3000, publish);
    }
    if (fetched === this.#seen) return;
    this.#seen = fetched;
    if (state && state.marker === this.#ownMarker && this.#ownMarker !== undefined) return;
    this.members.forget();
    if (state) this.members.seed(fetched, state);
  }

  #review(): void {
    const { host, members } = this;
    if (this.#isReviewing || host.lifetime.closed) return;
    let hasChanged = false;
    this.#guarded(() => {
      this.#follow();
      hasChanged = this.#noteStatus();
    });
    // Values that belong to nobody, such as a kill switch, must not go missing with the last user's.
    const isWaiting = this.#round?.aborted === false && !this.#isEmptied;
    this.#isEmptied = false;
    if (!isWaiting && members.hasNews) {
      const statuses = Object.values(members.status());
      const at = Math.max(...statuses.map(({ lastSuccessAt = 0 }) => lastSuccessAt));
      this.#receive(
        this.#merge(),
        at,
        statuses.some(({ fetch }) => fetch === 'success'),
      );
    } else if (hasChanged) host.publish();
  }

  /** Returns whether the status has changed. */
  #noteStatus(): boolean {
    const { featureStatus, status } = this.host;
    const before = status();
    featureStatus.sources = this.members.status();
    if (this.#switching?.closed === false && this.#round?.aborted === false) {
      // The shared values are back, but guards still have to wait for the new user's.
      featureStatus.loading = true;
    } else if (this.#switching) {
      this.#switching.unsubscribe();
      this.#switching = undefined;
      delete featureStatus.loading;
    }
    return !isEqual(before, status());
  }

  #guarded(step: () => void): void {
    const was = this.#isReviewing;
    this.#isReviewing = true;
    step();
    this.#isReviewing = was;
  }
}

function isAnswer({ outcome }: FetchResult): boolean {
  return outcome === 'updated' || outcome === 'unchanged';
}

/** One backend's `Retry-After` is for its own member, and must not hold up the others. */
function pickFailure(errors: readonly (ConfigError | undefined)[]): ConfigError | undefined {
  const [cause] = errors
    .flatMap((error) => error ?? [])
    .sort((a, b) => (a.retryAfter ?? 0) - (b.retryAfter ?? 0));
  if (!cause?.retryAfter || errors.every(Boolean)) return cause;
  return new ConfigError(cause.code, `A source answered ${cause.status}.`, {
    cause,
    status: cause.status,
  });
}
