import { ConfigError, ReadableKey } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { Evaluations } from './evaluations';
import { FirstValues } from './first-values';
import { ProviderDriver } from './provider-driver';
import { runHooks } from './run-hooks';

/** Tells those who count exposures of the flags that the app has read, as opposed to fetched. */
export class ReadReporter {
  // Each key is looked into once per change, which keeps a read nearly as fast as without this.
  readonly #notedAt = new WeakMap<ReadableKey, number>();
  /** The raw value that each name had when it was read, and whether that was in no layer yet. */
  readonly #reads = new Map<string, { readonly raw: unknown; readonly isFirst: boolean }>();
  readonly #readIn = new Map<string, unknown>();
  readonly #reported = new Map<string, unknown>();
  #userId?: string;
  #hasHooks = false;

  constructor(
    private readonly app: ɵEngine,
    private readonly firstValues: FirstValues,
  ) {}

  note(key: ReadableKey | string): void {
    if (typeof key === 'string') return this.#noteName(key);
    const revision = this.app.reader.revision();
    if (this.#notedAt.get(key) === revision) return;
    this.#notedAt.set(key, revision);
    if ('inputs' in key) key.inputs.forEach((input) => this.note(input));
    else this.#noteName(key.name);
  }

  /** A read of a cached value counts once the provider has given the same. */
  report(driver: ProviderDriver, evaluations: Evaluations): void {
    this.#followUser();
    this.#hasHooks = !!driver.provider?.hooks?.length;
    for (const [name, { raw, isFirst }] of [...this.#reads]) {
      if (!evaluations.has(name) || this.firstValues.has(name)) continue;
      // The app's own experiments could not see a variant that was in no layer.
      if (isFirst) this.app.client.getByName(name);
      this.#reads.delete(name);
      const { flag, found, value } = evaluations.lookUp(name);
      if (!this.#hasHooks || !flag || !found || !ɵjson.isEqual(value, raw)) continue;
      const seen = [evaluations.attributes, found.details.value, found.details.variant];
      if (ɵjson.isEqual(this.#reported.get(flag), seen)) continue;
      this.#reported.set(flag, seen);
      try {
        this.app.aroundTimers(() =>
          runHooks(driver.provider!, evaluations.attributes, flag, found),
        );
      } catch (cause) {
        const message = `A hook of the OpenFeature provider failed: ${ɵjson.messageOf(cause)}.`;
        const error = new ConfigError('source-failed', message, { cause });
        this.app.publishSoon({ type: 'source-issue', error });
      }
    }
  }

  #noteName(name: string): void {
    const [source, raw] = this.app.candidates(name).find(([, one]) => one !== undefined) ?? [];
    if (source !== 'remote') return;
    this.#followUser();
    // A subscriber that reads a name at each change would otherwise set off the next change.
    const { active } = this.app.state();
    if (this.#readIn.get(name) === active) return;
    this.#readIn.set(name, active);
    this.#reads.set(name, { raw, isFirst: this.firstValues.has(name) });
    if (this.#hasHooks) this.app.publishSoon();
  }

  /** One user's reads say nothing of the next one's. */
  #followUser(): void {
    const { id } = this.app.context();
    if (id === this.#userId) return;
    this.#userId = id;
    this.#reads.clear();
  }
}
