import { inject, Injectable, signal } from '@angular/core';
import { Draft, produce } from 'immer';
import { RemoteConfig } from 'ngx-liveconfig';
import { CONFIG_URL } from '../config/config-url';
import { isLive } from '../config/update-mode';
import { raiseVersion, rolloutOf, setDefault, Template } from './template-edits';

/** Edits what `liveconfig serve` serves. It stands in for a backend's console; the shop never reads it. */
@Injectable({ providedIn: 'root' })
export class ServedConfig {
  readonly #template = signal<Template | undefined>(undefined);
  readonly #problem = signal('');
  #lastJob = Promise.resolve();

  /** What the server last said that it holds. */
  readonly template = this.#template.asReadonly();
  /** Why the last request failed, if it did. */
  readonly problem = this.#problem.asReadonly();

  constructor() {
    inject(RemoteConfig).events$.subscribe(({ type }) => {
      if (type !== 'fetched' || !this.#template() || !navigator.onLine) return;
      // After a push, the browser's cache has the template that some tab has just fetched.
      this.#enqueue(() => this.#request(isLive() ? { cache: 'force-cache' } : {}));
    });
  }

  load(): void {
    this.#enqueue(() => this.#request());
  }

  set(name: string, value: unknown): void {
    this.#edit((draft) => setDefault(draft, name, value));
  }

  rollOut(name: string, percent: number): void {
    this.#edit((draft) => {
      const rollout = rolloutOf(draft, name);
      if (rollout) rollout.percent = percent;
    });
  }

  reset(): void {
    this.#enqueue(() => this.#request({ method: 'DELETE' }));
  }

  /** Resolves when the edits made so far have ended. */
  settled(): Promise<void> {
    return this.#lastJob;
  }

  #edit(change: (draft: Draft<Template>) => void): void {
    this.#enqueue(async () => {
      // Reading first keeps what was saved to the file, or set in another tab, in the meantime.
      const edited = produce(await this.#request(), (draft) => {
        change(draft);
        raiseVersion(draft);
      });
      return this.#request({ method: 'PUT', body: JSON.stringify(edited) });
    });
  }

  #enqueue(job: () => Promise<Template>): void {
    this.#lastJob = this.#lastJob.then(job).then(
      (template) => {
        this.#template.set(template);
        this.#problem.set('');
      },
      (error: Error) => this.#problem.set(error.message),
    );
  }

  async #request(init?: RequestInit): Promise<Template> {
    const response = await fetch(CONFIG_URL, { cache: 'no-store', ...init }).catch(() => undefined);
    if (!response || response.status >= 500) throw new Error('The config server does not answer.');
    if (!response.ok) throw new Error(await response.text());
    return (await response.json()) as Template;
  }
}
