import { isPlatformBrowser } from '@angular/common';
import { DOCUMENT, inject, Injectable, InjectionToken, PLATFORM_ID } from '@angular/core';
import { ConfigSnapshot, ɵhashJson } from 'ngx-liveconfig/core';
import { filter, fromEvent, merge, Subscription } from 'rxjs';
import { CONFIG_HOST } from '../config-host';
import { countHangs, MARK_LIFETIME, Trial, updateTrial } from './trial';
import { openOwnedRecord } from './owned-record';
import { Rejections } from './rejections';
import { differ, readSnapshot } from './snapshots';

const MAX_FAILURES = 2;

/** Options of {@link withCrashGuard}. */
export interface CrashGuardOptions {
  /** Milliseconds after the bootstrap without a failure that make a launch healthy. Default: 5,000. */
  readonly healthyAfter?: number;
  /** Whether an error at start-up fails the launch. Default: all but those of the network. */
  readonly isFailure?: (error: unknown) => boolean;
}

export const CRASH_GUARD_OPTIONS = new InjectionToken<CrashGuardOptions>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'CRASH_GUARD_OPTIONS' : '',
);

/** A request or a lazy chunk that fails says nothing about the config. */
function isAppError(error: unknown): boolean {
  const { name, message } = (error ?? {}) as Partial<Error>;
  const network =
    /^(HttpErrorResponse|AbortError) |^TypeError (Failed to fetch|NetworkError|Load failed|error loading dyn|Importing a module)/;
  return !network.test(`${name} ${message}`);
}

/** Watches one launch, and rolls back a snapshot on which two in a row have failed. */
@Injectable()
export class Launch {
  readonly #options = inject(CRASH_GUARD_OPTIONS);
  readonly #host = inject(CONFIG_HOST);
  readonly #document = inject(DOCUMENT);
  readonly #rejections = inject(Rejections);
  /** The last snapshot on which a launch was healthy. */
  readonly #good = openOwnedRecord<ConfigSnapshot>(this.#host, 'good', readSnapshot);
  #isOver = !isPlatformBrowser(inject(PLATFORM_ID));
  #seen?: ConfigSnapshot;
  #tried?: ConfigSnapshot;
  #mark?: number;
  #healthy?: Subscription;

  constructor() {
    const window = this.#document.defaultView;
    if (this.#isOver || !window) return;
    this.#host.changes$.subscribe(() => this.#review());
    const hidden$ = fromEvent(this.#document, 'visibilitychange').pipe(
      filter(() => this.#document.hidden),
    );
    // Closing the tab is no failure, and a hidden page may be ended without a word.
    this.#host.lifetime.add(
      merge(hidden$, fromEvent(window, 'pagehide')).subscribe(() => this.#unmark()),
    );
    this.#host.lifetime.add(() => this.#unmark());
  }

  /** Starts the wait for health, or starts it anew. */
  awaitHealth(): void {
    this.#healthy?.unsubscribe();
    if (!this.#isOver)
      this.#healthy = this.#host.after(this.#options.healthyAfter ?? 5000, () => this.pass());
  }

  pass(): void {
    if (!this.#end() || !this.#tried) return;
    this.#good.set(this.#tried);
    this.#update((trial) => ({ ...trial, failures: 0 }));
  }

  fail(error: unknown): void {
    if (!(this.#options.isFailure ?? isAppError)(error) || !this.#end()) return;
    this.#update((trial) => ({ ...trial, failures: trial.failures + 1 }));
  }

  #end(): boolean {
    if (this.#isOver) return false;
    this.#isOver = true;
    this.#healthy?.unsubscribe();
    this.#unmark();
    return true;
  }

  /** A snapshot that is activated after start-up has not shown that the app can start on it. */
  #review(): void {
    const { active } = this.#host.store.layers();
    if (this.#isOver || active === this.#seen) return;
    this.#seen = active;
    this.#unmark();
    this.#tried = this.#isOnTrial(active) ? active : undefined;
    if (!this.#tried) return;
    if (this.#healthy) this.awaitHealth();
    this.#update((trial, isSync) => {
      const now = this.#host.now();
      const counted = countHangs(trial, now);
      if (!isSync || this.#document.hidden || counted.failures >= MAX_FAILURES) return counted;
      this.#mark = now;
      this.#host.after(MARK_LIFETIME, () => this.#mark === now && this.#unmark());
      return { ...counted, marks: [...counted.marks, now] };
    });
  }

  #isOnTrial(snapshot: ConfigSnapshot): boolean {
    return differ(this.#host, snapshot, this.#good.get() ?? { values: {} });
  }

  #unmark(): void {
    const mark = this.#mark;
    if (mark === undefined) return;
    this.#mark = undefined;
    this.#update((trial) => ({ ...trial, marks: trial.marks.filter((other) => other !== mark) }));
  }

  #update(change: (trial: Trial, isSync: boolean) => Trial): void {
    const tried = this.#tried;
    if (!tried) return;
    updateTrial(this.#host, ɵhashJson(tried.values), change, ({ failures }) => {
      const { active } = this.#host.store.layers();
      if (failures < MAX_FAILURES || differ(this.#host, active, tried) || !this.#isOnTrial(active))
        return;
      this.#rejections.rollBackTo(this.#good.get() ?? readSnapshot({ values: {} }), 'crash');
    });
  }
}
