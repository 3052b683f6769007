import { inject, Injectable, signal } from '@angular/core';
import { RemoteConfig } from 'ngx-liveconfig';
import { ConfigValues } from 'ngx-liveconfig/core';
import { CONFIG_URL } from '../config/config-url';
import { isLive } from '../config/update-mode';

/** Edits what `liveconfig serve` serves. It stands in for a backend's console; the shop never reads it. */
@Injectable({ providedIn: 'root' })
export class ServedConfig {
  readonly #values = signal<ConfigValues | undefined>(undefined);
  readonly #problem = signal('');
  #lastJob = Promise.resolve();

  /** What the server last said that it holds. */
  readonly values = this.#values.asReadonly();
  /** Why the last request failed, if it did. */
  readonly problem = this.#problem.asReadonly();

  constructor() {
    // A pushed change also tells the panel what the server holds.
    if (isLive()) {
      inject(RemoteConfig).fetched$.subscribe(({ values }) => {
        if (this.#values()) this.#values.set(values);
      });
    }
  }

  load(): void {
    this.#enqueue(() => this.#request('GET'));
  }

  set(name: string, value: unknown): void {
    // Reading first keeps what was saved to the file, or set in another tab, in the meantime.
    this.#enqueue(async () =>
      this.#request('PUT', { ...(await this.#request('GET')), [name]: value }),
    );
  }

  reset(): void {
    this.#enqueue(() => this.#request('DELETE'));
  }

  /** Resolves when the edits made so far have ended. */
  settled(): Promise<void> {
    return this.#lastJob;
  }

  #enqueue(job: () => Promise<ConfigValues>): void {
    this.#lastJob = this.#lastJob.then(job).then(
      (values) => {
        this.#values.set(values);
        this.#problem.set('');
      },
      (error: Error) => this.#problem.set(error.message),
    );
  }

  async #request(method: string, values?: ConfigValues): Promise<ConfigValues> {
    const response = await fetch(CONFIG_URL, {
      method,
      body: values && JSON.stringify(values),
      cache: 'no-store',
    }).catch(() => undefined);
    if (!response || response.status >= 500) throw new Error('The config server does not answer.');
    if (!response.ok) throw new Error(await response.text());
    return (await response.json()) as ConfigValues;
  }
}
