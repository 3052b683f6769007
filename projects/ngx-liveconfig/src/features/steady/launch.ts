import { DOCUMENT, isPlatformBrowser } from '@angular/common';
import {
  ApplicationInitStatus,
  inject,
  Injectable,
  InjectionToken,
  Injector,
  PLATFORM_ID,
} from '@angular/core';
import { ConfigSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { filter, fromEvent, merge, Subscription } from 'rxjs';
import { countHangs, MARK_LIFETIME, Trial, updateTrial } from './trial';
import { openOwnedRecord } from './owned-record';
import { Rejections } from './rejections';
import { differ, readSnapshot } from './snapshots';

const MAX_FAILURES = 2;

/** Options of {@link withCrashGuard}. */
export interface CrashGuardOptions {
  /** Milliseconds after the bootstrap without a failure that make a launch healthy. Default: 5,000. */
  readonly healthyAfter?: number;
  /** Whether an error at start-up fails the launch. With `undefined`, all but network errors do. */
  readonly isFailure?: (error: unknown) => boolean | undefined;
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

/** The last snapshot on which a launch was healthy. */
interface Good extends ConfigSnapshot {
  /** The one before it, kept while start-up code has not run on this one, which arrived too late. */
  readonly fallback?: ConfigSnapshot;
}

function readGood(stored: Good): Good {
  return { ...readSnapshot(stored), fallback: stored.fallback && readSnapshot(stored.fallback) };
}

/** Watches one launch, and rolls back a snapshot on which two in a row have failed. */
@Injectable()
export class Launch {
  readonly #options = inject(CRASH_GUARD_OPTIONS);
  readonly #engine = inject(ɵEngine);
  readonly #document = inject(DOCUMENT);
  readonly #rejections = inject(Rejections);
  readonly #good = openOwnedRecord<Good>(this.#engine, 'good', readGood);
  #hasInjector = false;
  #startedOn?: ConfigSnapshot;
  #isOver = !isPlatformBrowser(inject(PLATFORM_ID));
  #seen?: ConfigSnapshot;
  #tried?: ConfigSnapshot;
  #mark?: number;
  #healthy?: Subscription;

  constructor() {
    const window = this.#document.defaultView;
    if (this.#isOver || !window) return;
    this.#engine.changes$.subscribe(() => this.#review());
    const hidden$ = fromEvent(this.#document, 'visibilitychange').pipe(
      filter(() => this.#document.hidden),
    );
    // Closing the tab is no failure, and a hidden page may be ended without a word.
    this.#engine.lifetime.add(
      merge(hidden$, fromEvent(window, 'pagehide')).subscribe(() => this.#unmark()),
    );
    this.#engine.lifetime.add(() => this.#unmark());

    // No `ErrorHandler` hears of an environment initializer that throws. But the root injector's are
    // followed by the app initializers in the same task, unless one has thrown.
    const injector = inject(Injector);
    this.#engine.after(0, () => {
      if (this.#hasInjector || !injector.get(ApplicationInitStatus, null, { self: true })) return;
      this.fail(new Error('An environment initializer has thrown.'));
    });
  }

  /** Notes that every environment initializer has run. */
  initialize(): void {
    this.#hasInjector = true;
  }

  /** Starts the wait for health, or starts it anew. */
  awaitHealth(): void {
    this.#healthy?.unsubscribe();
    if (!this.#isOver)
      this.#healthy = this.#engine.after(this.#options.healthyAfter ?? 5000, () => this.pass());
  }

  pass(): void {
    if (!this.#end() || !this.#tried) return;
    const isProven = this.#startedOn && !differ(this.#engine, this.#startedOn, this.#tried);
    const fallback = isProven ? undefined : this.#replacementFor(this.#tried);
    this.#good.set({ ...this.#tried, fallback });
    this.#update((trial) => ({ ...trial, failures: 0 }));
  }

  fail(error: unknown): void {
    // An error that is heard has come later than the environment initializers, or has not ended them.
    this.initialize();
    if (!(this.#options.isFailure?.(error) ?? isAppError(error)) || !this.#end()) return;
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
    const { active } = this.#engine.state();
    if (this.#isOver || active === this.#seen) return;
    this.#seen = active;
    // What storage gives arrives as early as it will at any launch.
    if (!this.#hasInjector || this.#engine.state().origin === 'cached') this.#startedOn = active;
    this.#unmark();
    this.#tried = this.#isOnTrial(active) ? active : undefined;
    if (!this.#tried) return;
    if (this.#healthy) this.awaitHealth();
    this.#update((trial, isSync) => {
      const now = this.#engine.now();
      const counted = countHangs(trial, now);
      if (!isSync || this.#document.hidden || counted.failures >= MAX_FAILURES) return counted;
      this.#mark = now;
      this.#engine.after(MARK_LIFETIME, () => this.#mark === now && this.#unmark());
      return { ...counted, marks: [...counted.marks, now] };
    });
  }

  #isOnTrial(snapshot: ConfigSnapshot): boolean {
    return differ(this.#engine, snapshot, this.#replacementFor(snapshot));
  }

  /** What to return to if this snapshot fails. For one that is trusted, that is itself. */
  #replacementFor(snapshot: ConfigSnapshot): ConfigSnapshot {
    const good: Good = this.#good.get() ?? { values: {} };
    return good.fallback && !differ(this.#engine, snapshot, good)
      ? good.fallback
      : readSnapshot(good);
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
    updateTrial(this.#engine, ɵjson.hashJson(tried.values), change, ({ failures }) => {
      const { active } = this.#engine.state();
      if (
        failures < MAX_FAILURES ||
        differ(this.#engine, active, tried) ||
        !this.#isOnTrial(active)
      )
        return;
      const replacement = this.#replacementFor(active);
      if (replacement === this.#good.get()?.fallback) this.#good.set(replacement);
      this.#rejections.rollBackTo(replacement, 'crash');
    });
  }
}
