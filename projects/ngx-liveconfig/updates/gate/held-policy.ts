import { ConfigDetails, ConfigStatus, ReadableKey } from 'ngx-liveconfig/core';
import { ɵEngine, ɵio, ɵjson, ɵopenSharedRecord } from 'ngx-liveconfig/internal';

interface Held {
  readonly policy: unknown;
  /** When the backend sent it. */
  readonly at: number;
  /** Which sources of a combination did. */
  readonly sources: readonly string[];
}

type HeldRecord = ReturnType<typeof ɵopenSharedRecord<Held | undefined>>;

function readHeld(data: unknown): Held {
  const { policy, at, sources } = data as Held;
  const hasSources = Array.isArray(sources) && sources.every((name) => typeof name === 'string');
  if (policy === undefined || !Number.isFinite(at) || !hasSources)
    throw new Error('expected a policy with its time and sources');
  return { policy, at, sources };
}

/** When the present owner last heard from the backend, or from each of the named sources. */
function answeredAt(status: ConfigStatus, names: readonly string[]): number | undefined {
  const { fetch, lastSuccessAt, sources = {} } = status;
  const named = names.flatMap((name) => ɵjson.own(sources, name) ?? []);
  const times = [lastSuccessAt, ...named.map((one) => one.lastSuccessAt)];
  // A source's answer is not among the values while it waits for those of the others.
  const isWaiting =
    fetch === 'pending' && named.some((one) => one.lastSuccessAt! >= lastSuccessAt!);
  return isWaiting || times.includes(undefined) ? undefined : Math.min(...(times as number[]));
}

/**
 * The last policy that closed the app. The client drops its values when the user changes or its
 * cache grows old, but only an answer of the backend may open the gate.
 */
export class HeldPolicy {
  /** One for each environment and source that this launch has seen. */
  readonly #records = new Map<string, HeldRecord>();
  #reviewedAt?: number;

  constructor(
    private readonly engine: ɵEngine,
    private readonly key: ReadableKey,
  ) {}

  /** The held policy, while the client has no newer word. */
  get(): unknown {
    const held = this.#record().value();
    const { source } = this.engine.client.details(this.key);
    // Such a client never asks, so nothing could open the gate again.
    if (!held || source === 'override' || this.engine.options.loadMode === 'local-only')
      return undefined;
    return this.#outranking()(held) ? held.policy : undefined;
  }

  /** Whether storage may still turn out to hold a policy that counts. */
  isLoading(): boolean {
    const { origin, sources = {} } = this.engine.status();
    const isAnswered =
      origin === 'remote' && Object.values(sources).every(({ fetch }) => fetch === 'success');
    // A mirror that has the config would have this record too.
    const isMirrored = origin === 'cached' && !!this.engine.options.storage?.ɵmirror;
    return !this.#record().hasAnswered() && !isAnswered && !isMirrored;
  }

  /** Holds the client's policy if it may close the app, and else lets go of an older one. */
  review(mayClose: (policy: unknown) => boolean): void {
    const { client, state, status } = this.engine;
    const { value: policy, source } = client.details(this.key);
    const sources = this.#sourcesOf(this.key);
    // Values that a server's page has lent have no time, and give way to any that have.
    const at = answeredAt(status(), sources) ?? 0;
    if (source === 'override' || this.get() !== undefined) return;
    const next = source === 'remote' && mayClose(policy) ? { policy, at, sources } : undefined;
    if (!at && !next) return;
    const record = this.#record();
    const isNew = this.#reviewedAt !== (this.#reviewedAt = at);
    // Another tab may have stored or removed a policy since the last answer.
    if (isNew && record.hasAnswered()) record.refresh(true);
    const content = (one?: Held): string => JSON.stringify([one?.policy, one?.sources, !one?.at]);
    if (content(record.value()) === content(next) && (record.hasAnswered() || !isNew)) return;
    // A slow answer says nothing about a policy that came while it was on its way.
    const outranks = this.#outranking(state().sync?.askedAt);
    record.edit((stored) => (stored && outranks(stored) ? stored : next));
  }

  /** Whether the client's policy, or its lack of one, is what the backend has told this owner. */
  isKnown(): boolean {
    const { client, status } = this.engine;
    const isMissing = client.details(this.key).source === 'default';
    return answeredAt(status(), isMissing ? Object.keys(status().sources ?? {}) : []) !== undefined;
  }

  /** Tells, also at a later time, whether a policy outranks what the client has heard until now. */
  #outranking(askedAt = Infinity): (held: Held) => boolean {
    const { client, now } = this.engine;
    const status = this.engine.status();
    const { source, issue } = client.details(this.key);
    const isUnreadable = !!issue && source === 'default';
    return (held) => {
      const at = answeredAt(status, held.sources);
      if (at === undefined || isUnreadable) return true;
      return held.at !== at && ɵio.isLater(held.at, Math.min(at, askedAt), now());
    };
  }

  #record(): HeldRecord {
    const { engine } = this;
    const { owner } = engine.state();
    const place = ɵio.placeOf(owner);
    let record = this.#records.get(place);
    if (!record) {
      const options = { name: 'gate', owner, empty: undefined, read: readHeld };
      record = ɵopenSharedRecord<Held | undefined>(engine, { ...options, onLate: engine.publish });
      this.#records.set(place, record);
      if (!record.hasAnswered()) void record.loaded.then(() => engine.publish());
    }
    return record;
  }

  #sourcesOf(key: ReadableKey): string[] {
    if ('inputs' in key) return key.inputs.flatMap((input) => this.#sourcesOf(input));
    const { sourceName }: ConfigDetails<unknown> = this.engine.client.details(key);
    return sourceName ? [sourceName] : [];
  }
}
