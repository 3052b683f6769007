import { Engine, EngineRequest } from '../../client/engine';
import { Hooks } from '../../client/hooks';
import { ConfigError } from '../../model/config-error';
import { ConfigSnapshot } from '../../model/config-snapshot';
import { SourceSnapshot } from '../../model/config-source';
import { FetchResult } from '../../model/config-status';
import { valueAt } from '../../model/json-value';
import { ConfigState } from '../../state/config-state';
import { isOwn } from '../../state/transitions';
import { handIn, versionsIn } from '../source-plugins';
import { Members } from './members';
import { sourceNames, split } from './merge';

/** Keeps one client and the members of its combination in step. */
export class Combination {
  readonly #sourceNames = new WeakMap<ConfigSnapshot, ReadonlyMap<string, string>>();
  readonly #parts = new WeakMap<ConfigSnapshot, ReturnType<typeof split>>();
  #isReviewing = false;
  #hasStarted = false;
  /** The request that is waiting for the members. */
  #round?: AbortSignal;
  #ownMarker?: string;
  #seen: ConfigState;
  #isEmptied = false;

  readonly hooks: Hooks = {
    status: ({ loading }) => {
      const { isSwitching, cached, owner } = this.engine.state();
      // The shared values are back, but guards still have to wait for the new user's.
      const isWaiting = isSwitching && this.#round?.aborted === false;
      const isCached = !!cached && isOwn(cached, owner);
      return { sources: this.members.status(), loading: loading || (!!isWaiting && !isCached) };
    },
    // An invalid value falls to the next source before it falls to an earlier value.
    candidates: (name, [first, ...rest]) => [
      first,
      ...this.#sparesOf(name).map((raw) => ['remote', raw] as const),
      ...rest,
    ],
    standIns: (name, merged) => {
      const spares = this.#sparesOf(name, merged);
      const isUseful = spares.some((raw) => this.engine.reader.accepts(name, raw) !== false);
      return isUseful ? [valueAt(merged.values, name), ...spares] : undefined;
    },
    versions: () => [...this.members.engines.values()].flatMap(versionsIn),
    clear: () =>
      Promise.all([...this.members.engines.values()].map(({ client }) => client.clearCache())),
    details: (key, details) => {
      if (details.source !== 'remote' || details.sourceName || 'inputs' in key) return details;
      const { name } = key;
      const layer = this.#layerOf(name);
      const names = this.#sourceNames.get(layer) ?? sourceNames(layer);
      this.#sourceNames.set(layer, names);
      const isFirst = !details.issue && valueAt(layer.values, name) !== undefined;
      const { accepts } = this.engine.reader;
      const [spare] =
        (!isFirst && this.#offersOf(name).find(([, raw]) => accepts(name, raw))) || [];
      const sourceName = spare ?? names.get(name) ?? names.get(name.split('.')[0]);
      return Object.freeze({ ...details, sourceName });
    },
  };

  constructor(
    private readonly engine: Engine,
    private readonly members: Members,
    private readonly timeout: number,
  ) {
    this.#seen = engine.state();
    engine.changes$.subscribe(() => this.#review());
    for (const member of members.engines.values())
      member.changes$.subscribe(() => this.#review(true));
  }

  async fetch({ signal, ɵisForced: force }: EngineRequest): Promise<SourceSnapshot> {
    let results: readonly FetchResult[] = [];
    this.#round = signal;
    signal.addEventListener('abort', () => this.engine.publishSoon());
    if (this.engine.state().requests.staleMarks)
      for (const { client } of this.members.engines.values()) client.markStale();
    this.#follow();
    // Members tell of their requests at once, which must wait until the client has noted its own.
    await undefined;
    if (!signal.aborted) results = await this.#ask(force);
    signal.throwIfAborted();
    this.#round = undefined;

    const errors = Object.values(this.members.status()).map(({ lastError }) => lastError);
    const hasFailed = results.some(({ error }) => error) || errors.every(Boolean);
    const failure = hasFailed && !results.some(isAnswer) && pickFailure(errors);
    if (failure) throw failure;
    return this.#merge();
  }

  /** An immediate key has its fetched value, whichever snapshot is active. */
  #layerOf(name: string): ConfigSnapshot {
    const { state, reader } = this.engine;
    return state()[reader.immediateNames.has(name) ? 'fetched' : 'active'];
  }

  /** What the sources on a name's route have for it, best first. */
  #offersOf(name: string, merged = this.#layerOf(name)): [source: string, raw: unknown][] {
    const parts = this.#parts.get(merged) ?? split(merged);
    this.#parts.set(merged, parts);
    return this.members.routeOf(name).flatMap((source) => {
      const part = parts.get(source) as ConfigSnapshot | undefined;
      if (!part) return [];
      // A member that is a combination itself has more than one.
      const inner = [...this.members.engines.get(source)!.hooks]
        .map(({ standIns }) => standIns?.(name, part))
        .find(Boolean);
      return (inner ?? [valueAt(part.values, name)])
        .filter((raw) => raw !== undefined)
        .map((raw): [string, unknown] => [source, raw]);
    });
  }

  /** The offers beside the merged snapshot's own value. */
  #sparesOf(name: string, merged = this.#layerOf(name)): unknown[] {
    const first = valueAt(merged.values, name);
    return this.#offersOf(name, merged).flatMap(([, raw]) => (raw === first ? [] : [raw]));
  }

  /** The results so far, once all have ended or one has answered and the timeout has passed. */
  #ask(force?: boolean): Promise<readonly FetchResult[]> {
    const { engines } = this.members;
    const results: FetchResult[] = [];
    const isFirst = !this.#hasStarted;
    this.#hasStarted = true;
    return new Promise((resolve) => {
      const check = (): void => {
        if (results.length < engines.size && !(timer.closed && results.some(isAnswer))) return;
        timer.unsubscribe();
        resolve([...results]);
      };
      const timer = this.engine.after(this.timeout, check);
      for (const { client } of engines.values()) {
        void client.fetch({ force }).then((result) => {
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
    const { members } = this;
    const [last, { owner, fetched, sync, cached }] = [
      this.#seen,
      (this.#seen = this.engine.state()),
    ];
    const wasReviewing = this.#isReviewing;
    this.#isReviewing = true;
    members.follow(this.engine);
    if (owner !== last.owner) {
      this.#isEmptied = !sync;
      // The members no longer hold what was last merged, should its owner come back.
      this.#ownMarker = undefined;
    }
    const isMerged = sync?.marker !== undefined && sync.marker === this.#ownMarker;
    if (fetched !== last.fetched && !isMerged) {
      members.forget();
      if (sync) members.seed(fetched, sync);
    }
    // Slow storage has lost to a fetch, but may hold the last values of a source that failed.
    const isLate = cached !== last.cached && cached?.fetched !== fetched;
    if (cached && isLate && isOwn(cached, owner)) {
      members.seed(cached.fetched, cached.sync, true);
      members.forget();
    }
    this.#isReviewing = wasReviewing;
  }

  #review(isMembers?: boolean): void {
    const { engine, members } = this;
    if (this.#isReviewing || engine.lifetime.closed) return;
    const before = engine.status();
    this.#follow();
    // Values that belong to nobody, such as a kill switch, must not go missing with the last user's.
    const isWaiting = this.#round?.aborted === false && !this.#isEmptied;
    this.#isEmptied = false;
    if (!isWaiting && members.hasNews) {
      const statuses = Object.values(members.status());
      const at = Math.max(...statuses.map(({ lastSuccessAt = 0 }) => lastSuccessAt));
      const isConfirmed = statuses.some(({ fetch }) => fetch === 'success');
      handIn(engine, this.#merge(), at, isConfirmed);
    } else if (isMembers || before !== engine.status()) engine.publish();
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
