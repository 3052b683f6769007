import { inject, Injectable, Injector } from '@angular/core';
import {
  ConfigContext,
  ConfigError,
  FetchResult,
  ForcedGateState,
  UpdatePolicy,
} from 'ngx-liveconfig/core';
import { ɵEngine, ɵfeatures, ɵjson } from 'ngx-liveconfig/internal';
import { TestBackend } from './test-backend';
import { TestValues, toEntries } from './test-values';

/** Plays the backend in a test. Its promises resolve when the client has had its answer. */
@Injectable()
export class RemoteConfigController {
  readonly #engine = inject(ɵEngine);
  readonly #injector = inject(Injector);
  readonly #backend = inject(TestBackend);

  /** The context of each request so far. */
  get requests(): readonly ConfigContext[] {
    return [...this.#backend.requests];
  }

  /**
   * Changes these values, keeps the others, and ends a failure. The client has them when this
   * returns, unless there is a delay. They follow the activation policy.
   */
  publish<T extends readonly unknown[]>(...values: TestValues<T>): Promise<FetchResult> {
    for (const [name, raw] of toEntries(values)) this.#backend.values.set(name, raw);
    return this.#announce();
  }

  /** Puts the user in a variant, as `publish` would, with values that belong to it. */
  assign<T extends readonly unknown[]>(
    experiment: string,
    variant: string,
    ...values: TestValues<T>
  ): Promise<FetchResult> {
    const names = toEntries(values).map(([name]) => name);
    this.#backend.experiments.set(experiment, { variant, names });
    return this.publish<T>(...values);
  }

  /** Fails a fetch now, and every later one until the next `publish`. */
  fail(
    error: unknown = new ConfigError('network', 'The test backend is down.'),
  ): Promise<FetchResult> {
    this.#backend.error = error;
    this.#backend.endLoading();
    return this.#fetch();
  }

  /** Holds back later answers for some milliseconds, or until `flush`. 0 ends that. */
  delay(milliseconds = Infinity): void {
    this.#backend.delay = milliseconds;
  }

  /** Ends the delay, and answers the request that is waiting. */
  flush(): Promise<FetchResult> {
    this.#backend.delay = 0;
    this.#backend.release();
    return this.#fetch();
  }

  /** Activates what has been published, and returns the names that changed. */
  activate(): readonly string[] {
    return this.#engine.client.activate();
  }

  /** Puts the update gate in a state, with any fields of `policy`. `undefined` ends that. */
  forceGate(state: ForcedGateState | undefined, policy?: UpdatePolicy): void {
    const gate = this.#injector.get(ɵfeatures.GateForcing, null);
    if (!gate) {
      throw new ConfigError(
        'missing-provider',
        'Add withUpdateGate() to provideRemoteConfigTesting().',
      );
    }
    gate.force(state, policy);
  }

  async #fetch(): Promise<FetchResult> {
    const { client } = this.#engine;
    const result = await client.fetch({ force: true });
    // A failure ends the loading state only with `ready`.
    await client.ready;
    return result;
  }

  #announce(): Promise<FetchResult> {
    const { receive, now, status } = this.#engine;
    this.#backend.error = undefined;
    this.#backend.endLoading();
    if (this.#backend.delay) return this.#fetch();
    const snapshot = ɵjson.toSnapshot(this.#backend.snapshot(), now());
    const result = receive({ snapshot, sync: { at: now(), context: 0 } });
    // Only a fetch clears the status of a failure, and the retry that is planned.
    return status().fetch === 'success' ? Promise.resolve(result) : this.flush().then(() => result);
  }
}
