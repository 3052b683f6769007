import { ConfigDetails, ReadableKey } from 'ngx-liveconfig/core';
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

/**
 * The last policy that closed the app. The client drops its values when the user changes or its
 * cache grows old, but only an answer of the backend may open the gate.
 */
export class HeldPolicy {
  /** One for each environment and source that this launch has seen. */
  readonly #records = new Map<string, HeldRecord>();

  constructor(
    private readonly engine: ɵEngine,
    private readonly key: ReadableKey,
  ) {}

  /** The held policy, while the client has no newer word. */
  get(): unknown {
    const held = this.#record().value();
    const { source, issue } = this.engine.client.details(this.key);
    // Such a client never asks, so nothing could open the gate again.
    if (!held || source === 'override' || this.engine.options.loadMode === 'local-only')
      return undefined;
    const at = this.#answeredAt(held.sources);
    const isUnreadable = !!issue && source === 'default';
    const isHeld = at === undefined || isUnreadable || ɵio.isLater(held.at, at, this.engine.now());
    return isHeld ? held.policy : undefined;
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
    const { client, now } = this.engine;
    const { value: policy, source } = client.details(this.key);
    const sources = this.#sourcesOf(this.key);
    const at = this.#answeredAt(sources);
    if (at === undefined || source === 'override' || this.get() !== undefined) return;
    const record = this.#record();
    const held = record.value();
    const next = source === 'remote' && mayClose(policy) ? { policy, at, sources } : undefined;
    const content = (one?: Held): string => JSON.stringify([one?.policy, one?.sources]);
    if (content(held) === content(next)) return;
    record.edit((stored) => (ɵio.isLater(stored?.at, at, now()) ? stored : next));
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

  /** When the present owner last heard from the backend, or from each of the named sources. */
  #answeredAt(names: readonly string[]): number | undefined {
    const { lastSuccessAt, sources = {} } = this.engine.status();
    const named = names.flatMap((name) => ɵjson.own(sources, name) ?? []);
    const times = [lastSuccessAt, ...named.map((one) => one.lastSuccessAt)];
    return times.includes(undefined) ? undefined : Math.min(...(times as number[]));
  }
}
