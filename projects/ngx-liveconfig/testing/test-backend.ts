import {
  ConfigContext,
  ConfigSource,
  ExperimentAssignment,
  SourceSnapshot,
} from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';

/** The source behind the testing provider. An answer is made when it is given, not when asked for. */
export class TestBackend implements ConfigSource {
  readonly requests: ConfigContext[] = [];
  readonly values = new Map<string, unknown>();
  readonly experiments = new Map<string, ExperimentAssignment>();
  error?: unknown;
  delay = 0;
  /** Holds answers back like a delay, but only until the test gives one. */
  isLoading = false;
  readonly #waiting = new Set<() => void>();

  async fetch({
    context,
    ɵengine,
  }: Parameters<ɵEngine['source']['fetch']>[0]): Promise<SourceSnapshot> {
    this.requests.push(context);
    await ((this.isLoading || this.delay) &&
      new Promise<void>((resolve) => {
        this.#waiting.add(resolve);
        if (!this.isLoading && this.delay < Infinity) ɵengine?.after(this.delay, resolve);
      }));
    if (this.error) throw this.error;
    return this.snapshot();
  }

  snapshot(): SourceSnapshot {
    return {
      values: Object.fromEntries([...this.values].filter(([, raw]) => raw !== undefined)),
      meta: this.experiments.size
        ? { experiments: Object.fromEntries(this.experiments) }
        : undefined,
    };
  }

  endLoading(): void {
    if (this.isLoading) this.release();
  }

  release(): void {
    this.isLoading = false;
    this.#waiting.forEach((answer) => answer());
    this.#waiting.clear();
  }
}
