import { ConfigError, FetchResult } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { distinctUntilChanged, Subscription } from 'rxjs';
import { queueOf } from '../ledger/ledger';
import { SharedLedger, TabTools } from '../ledger/shared-ledger';
import { PreferencesBackend, PreferencesRequest } from './preferences-backend';
import { PreferencesStatus } from './preferences-status';
import { RetryingJob, RetryRules } from './retrying-job';

// Another try cannot mend these, and they would hold up every later write.
const REFUSALS = [400, 409, 413, 422];

/** One user's remote preferences, from sign-in to sign-out. */
export class UserSync {
  readonly ledger: SharedLedger;
  readonly #lifetime = new Subscription();
  readonly #loader: RetryingJob;
  readonly #sender: RetryingJob;
  #isOnline = true;
  #needsLoad = true;
  #refusal?: ConfigError;

  constructor(
    private readonly engine: ɵEngine,
    readonly user: string,
    private readonly backend: PreferencesBackend,
    rules: RetryRules,
    private readonly tabs: TabTools,
    private readonly onChange: () => void,
  ) {
    const lifetime = this.#lifetime;
    const report = (error?: ConfigError): void => {
      if (error) engine.publishSoon({ type: 'preferences-failed', error });
      onChange();
      this.#sendSoon();
    };
    this.ledger = new SharedLedger(engine, `preferences of ${user}`, tabs, report);
    this.#loader = new RetryingJob(
      engine,
      lifetime,
      'preferences-load',
      rules,
      (signal) => this.#load(signal),
      report,
    );
    this.#sender = new RetryingJob(
      engine,
      lifetime,
      'preferences-save',
      rules,
      (signal) => this.#send(signal),
      report,
    );
    engine.lifetime.add(lifetime);
    lifetime.add(() => this.ledger.close());
    lifetime.add(
      rules.online$.pipe(distinctUntilChanged()).subscribe((isOnline) => {
        this.#isOnline = isOnline;
        // The app's token function may need what is still being built.
        void Promise.resolve().then(() => this.#resume());
      }),
    );
  }

  status(): PreferencesStatus {
    const pendingWrites = queueOf(this.ledger.current).length;
    const [sender, loader] = [this.#sender, this.#loader];
    const busy = sender.hasGivenUp ? 'failed' : sender.failures ? 'retrying' : 'saving';
    return {
      sync: !pendingWrites ? 'synced' : this.#isOnline ? busy : 'offline',
      pendingWrites,
      saveFailures: sender.failures,
      load: loader.status.fetch,
      loadFailures: loader.failures,
      lastError: sender.status.lastError ?? loader.status.lastError ?? this.#refusal,
    };
  }

  write(name: string, value: unknown): void {
    this.#refusal = undefined;
    this.ledger.write(name, value);
    if (this.#isOnline && this.#sender.hasGivenUp) void this.#sender.run(true);
  }

  reload(): Promise<FetchResult> {
    if (queueOf(this.ledger.current).length) void this.#sender.run(true);
    return this.#loader.run(true);
  }

  /** Queued writes stay in the user's record until they sign in again. */
  end(isStillGone: () => boolean): Promise<void> {
    this.#lifetime.unsubscribe();
    return this.ledger.forget(isStillGone);
  }

  #resume(): void {
    if (this.#lifetime.closed) return;
    if (this.#isOnline && this.#needsLoad) void this.#loader.run(true);
    if (this.#isOnline && queueOf(this.ledger.current).length) void this.#sender.run(true);
    this.onChange();
  }

  /** After a failure the job has a retry of its own planned. */
  #sendSoon(): void {
    void Promise.resolve().then(() => {
      const isDue = this.#isOnline && !this.#sender.failures && queueOf(this.ledger.current).length;
      if (isDue) void this.#sender.run(false);
    });
  }

  #request(signal: AbortSignal): PreferencesRequest {
    signal.throwIfAborted();
    return {
      userId: this.user,
      signal,
      fetch: this.engine.options.fetch ?? ((url, init) => fetch(url, init)),
    };
  }

  async #load(signal: AbortSignal): Promise<() => void> {
    const { ledger } = this;
    this.#needsLoad = true;
    await ledger.reread();
    const stamp = ledger.nextStamp();
    const saved = Object.entries(ledger.current.writes).filter(
      ([, { outcome }]) => outcome === 'saved',
    );
    const covers = Object.fromEntries(saved.map(([name, write]) => [name, write.stamp]));
    const { values } = ɵjson.toSnapshot({ values: await this.backend.load(this.#request(signal)) });
    return () => {
      this.#needsLoad = false;
      ledger.add({ writes: {}, load: { stamp, values, covers } });
    };
  }

  /** One tab sends at a time, or an older write could overtake a newer one. */
  async #send(signal: AbortSignal): Promise<() => void> {
    const locks = this.tabs.navigator?.locks;
    const send = (): Promise<void> => this.#sendFirst(signal);
    const aborted = new Promise<void>((resolve) =>
      signal.addEventListener('abort', () => resolve()),
    );
    // A backend that ignores the signal must not keep the lock.
    await (locks
      ? locks.request(this.ledger.fullName, { signal }, () => Promise.race([send(), aborted]))
      : send());
    signal.throwIfAborted();
    return () => undefined;
  }

  async #sendFirst(signal: AbortSignal): Promise<void> {
    await this.ledger.reread();
    const [first] = queueOf(this.ledger.current);
    if (!first) return;
    const [name, write] = first;
    let refusal: ConfigError | undefined;
    try {
      await this.backend.save(
        { name, value: write.value, device: write.device, sequence: write.stamp },
        this.#request(signal),
      );
    } catch (error) {
      if (!(error instanceof ConfigError && REFUSALS.includes(error.status ?? 0))) throw error;
      const message = `The backend refused the preference "${name}" with ${error.status}.`;
      refusal = new ConfigError('http-status', message, { status: error.status, cause: error });
    }
    if (signal.aborted) return;
    this.#refusal = refusal ?? this.#refusal;
    this.ledger.add({ writes: { [name]: { ...write, outcome: refusal ? 'refused' : 'saved' } } });
    if (!refusal) return;
    this.engine.publishSoon({ type: 'preferences-failed', error: refusal });
    // The value to go back to may be newer than the last load, or than one that is under way.
    const underWay = this.#loader.status.fetch === 'pending' && this.#loader.run(true);
    void Promise.resolve(underWay).then(() => this.#loader.run(true));
  }
}
