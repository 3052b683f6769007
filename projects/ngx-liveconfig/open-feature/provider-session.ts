import type { EvaluationContext } from '@openfeature/web-sdk';
import { ConfigError, ReadableKey, SourceRequest, SourceSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine, ɵio, ɵjson, ɵMembership, ɵmembershipOf } from 'ngx-liveconfig/internal';
import { Evaluations } from './evaluations';
import { FirstValues } from './first-values';
import { OpenFeatureFlag, Flags, layOver } from './flag-snapshot';
import { ProviderDriver } from './provider-driver';
import { ReadReporter } from './read-reporter';

type Hooks = Exclude<Parameters<ɵEngine['use']>[0], void>;

// Names without a key may come from outside the app, as the codes of errors do.
const MAX_BARE_NAMES = 1000;

/** Keeps one client's layers in step with a provider. */
export class ProviderSession {
  readonly #membership: ɵMembership;
  readonly #firstValues: FirstValues;
  readonly #reads: ReadReporter;
  readonly #bareNames = new Set<string>();
  readonly #errorCodes = new Map<string, string | undefined>();
  #driver?: ProviderDriver;
  #attributes?: EvaluationContext;
  #latest?: Evaluations;
  /** How many names the app had used when they were last looked through. */
  #nameCount = 0;
  #hasAdditions = false;
  #cached: unknown;
  #isRefreshQueued = false;

  readonly hooks: Hooks = {
    // Another tab uses other keys, and its values for this one's may be old or missing.
    inspect: (answer) => {
      if (!this.#current) return answer;
      const { snapshot, sync } = answer;
      const whole = this.#layOver([snapshot]);
      if (ɵjson.isEqual(whole.values, snapshot.values)) return answer;
      // A new `sync` tells a combination that its member has news.
      const next = ɵjson.toSnapshot(whole, snapshot.receivedAt);
      return { ...answer, snapshot: next, sync: { ...sync } };
    },
  };

  constructor(
    private readonly engine: ɵEngine,
    private readonly openDriver: () => ProviderDriver,
    private readonly isExperiment: (flag: OpenFeatureFlag) => boolean,
  ) {
    this.#membership = ɵmembershipOf(engine);
    this.#firstValues = new FirstValues(this.#membership);
    const { app } = this.#membership;
    this.#reads = new ReadReporter(app, this.#firstValues);
    app.changes$.subscribe(() => this.#catchUp());
    const hasInterval = engine.options.minimumFetchInterval || app.options.minimumFetchInterval;
    app.use({
      // No interval may keep the first fetch back, as that is what starts the provider.
      start: () => hasInterval && engine.client.fetch({ force: true }),
      candidates: (name, below) => {
        if (app.reader.keys.has(name)) this.#addAtRead(name);
        return this.#firstValues.candidates(name, below);
      },
      read: (key) => this.#noteRead(key),
    });
  }

  /** The evaluations, unless the context has changed since. */
  get #current(): Evaluations | undefined {
    const isCurrent = ɵjson.isEqual(this.#latest?.context, this.#membership.app.context());
    return isCurrent ? this.#latest : undefined;
  }

  fetch(
    { context, signal }: SourceRequest,
    attributes: EvaluationContext,
  ): Promise<SourceSnapshot> {
    const { aroundTimers, state } = this.engine;
    signal.throwIfAborted();
    const driver = (this.#driver ??= this.#join());
    this.#attributes = attributes;
    return aroundTimers(() =>
      driver.withContext(attributes, signal, () => {
        // A provider that gets ready after the timeout need not wait for the backoff.
        if (signal.aborted && state().requests.fetch === 'failed') void this.#refresh();
        signal.throwIfAborted();
        return this.#evaluateAll(driver, context, attributes);
      }),
    );
  }

  #join(): ProviderDriver {
    const driver = this.openDriver();
    const leave = driver.join((staleness) => {
      // Clients that took the provider from each other at each event might never stop.
      if (driver.hasLeft(this.#attributes)) return;
      if (staleness) this.engine.publishSoon({ type: 'source-issue', error: staleness });
      void this.#refresh();
    });
    this.engine.lifetime.add(leave);
    return driver;
  }

  async #refresh(): Promise<void> {
    if (this.#isRefreshQueued) return;
    this.#isRefreshQueued = true;
    const { client, state } = this.engine;
    // A fetch under way may have evaluated before the change.
    await (state().requests.fetch === 'pending' && client.fetch());
    this.#isRefreshQueued = false;
    await client.fetch({ force: true });
  }

  #names(): string[] {
    const { app, rankOf } = this.#membership;
    const names = [...app.reader.keys.keys(), ...this.#bareNames];
    this.#nameCount = names.length;
    return names.filter((name) => rankOf(name) >= 0);
  }

  #evaluateAll(
    driver: ProviderDriver,
    context: SourceRequest['context'],
    attributes: EvaluationContext,
  ): SourceSnapshot {
    const { fault } = driver;
    const next = new Evaluations(context, attributes, this.#membership.app.reader.keys);
    // Also after an error, since ConfigCat's provider notices only then that it has recovered.
    driver.evaluate((provider) => this.#names().forEach((name) => next.add(provider, name)));
    if (fault) throw fault;

    const { fetched } = this.engine.state();
    const all = [...next.flags];
    driver.hasLoaded ||= next.hasAny;
    if (all.length && all.every(([, { errorCode = '' }]) => errorCode.startsWith('PROVIDER_'))) {
      throw new ConfigError('source-failed', 'The OpenFeature provider is not ready.');
    }
    // GrowthBook's provider starts without a word when it is offline, and then knows no flag.
    const hasLost = all.some(
      ([name, { isUnknown }]) => isUnknown && Object.hasOwn(fetched.values, name),
    );
    if (hasLost && !driver.hasLoaded) {
      driver.markUnloaded();
      throw new ConfigError(
        'source-failed',
        'The OpenFeature provider has none of the flags that it had. It may have failed to load them.',
      );
    }
    this.#latest = next;
    this.#reportErrors(next);
    return this.#layOver([fetched]);
  }

  /** That a flag is missing counts only once the provider is known to have loaded. */
  #layOver(earlier: readonly Flags[]): SourceSnapshot {
    const evaluations = this.#driver?.hasLoaded ? (this.#current?.flags ?? []) : [];
    return layOver(earlier, evaluations, this.isExperiment);
  }

  /** Reports each failure once, for as long as it lasts. */
  #reportErrors({ flags }: Evaluations): void {
    for (const [name, { errorCode }] of flags) {
      if (errorCode && errorCode !== this.#errorCodes.get(name)) {
        const message = `The OpenFeature provider could not evaluate "${name}" (${errorCode}).`;
        const error = new ConfigError('invalid-value', message);
        this.engine.publishSoon({ type: 'source-issue', error });
      }
      this.#errorCodes.set(name, errorCode);
    }
  }

  /** Evaluates a name that has come up since the last fetch, if the provider can answer now. */
  #add(name: string): Evaluations | undefined {
    if (!this.#latest || this.#latest.has(name) || this.#membership.rankOf(name) < 0) return;
    const [driver, evaluations] = [this.#driver!, this.#current];
    if (!evaluations || !driver.holds(evaluations.attributes)) return;
    this.engine.aroundTimers(() => driver.evaluate((provider) => evaluations.add(provider, name)));
    driver.hasLoaded ||= evaluations.hasAny;
    this.#hasAdditions = true;
    return evaluations;
  }

  #addAtRead(name: string): void {
    const answer = this.#add(name)?.lookUp(name);
    if (!answer) return;
    if (!answer.errorCode && this.#driver!.hasLoaded) this.#firstValues.offer(name, answer.value);
    this.#membership.app.publishSoon();
  }

  #noteRead(key: ReadableKey | string): void {
    const { app } = this.#membership;
    if (typeof key === 'string' && !app.reader.keys.has(key) && !this.#bareNames.has(key)) {
      if (this.#bareNames.size >= MAX_BARE_NAMES) return;
      this.#bareNames.add(key);
      this.#addAtRead(key);
    }
    this.#reads.note(key);
  }

  /** Hands in what has been evaluated between fetches, and what slow storage has said since. */
  #catchUp(): void {
    const { app, partOf } = this.#membership;
    const { cached, owner } = app.state();
    const { sync, fetched } = this.engine.state();
    const evaluations = this.#current;
    if (!evaluations) this.#cached = cached;
    if (!evaluations || !sync) return;

    if (this.#nameCount !== app.reader.keys.size + this.#bareNames.size) {
      const names = this.#names();
      names.forEach((name) => this.#add(name));
      // The provider is busy with another client's context, or has yet to take this one.
      if (!names.every((name) => evaluations.has(name))) void this.#refresh();
    }
    const isLate = cached && cached !== this.#cached && cached.user === owner.user;
    const late = isLate ? partOf(cached.fetched) : undefined;
    this.#cached = cached;
    if (late && !this.#driver!.hasLoaded) void this.#refresh();
    if (this.#hasAdditions || late) {
      this.#hasAdditions = false;
      this.#reportErrors(evaluations);
      const whole = this.#layOver(late ? [late, fetched] : [fetched]);
      if (!ɵjson.isEqual(whole, { values: fetched.values, meta: fetched.meta }))
        this.#handIn(whole, sync.at);
    }
    this.#firstValues.activate();
    this.#reads.report(this.#driver!, evaluations);
  }

  #handIn(snapshot: SourceSnapshot, at: number): void {
    try {
      ɵio.handIn(this.engine, snapshot, at, true);
    } catch {
      // It is past a limit, which a fetch reports.
      void this.#refresh();
    }
  }
}
