import {
  ConfigContext,
  ConfigSnapshot,
  ConfigSource,
  SourceRequest,
  SourceSnapshot,
  ɵConfigHost,
  ɵisEqual,
  ɵopenLocalReceiver,
  ɵwrap,
} from 'ngx-liveconfig/core';
import { BehaviorSubject, Subscription } from 'rxjs';
import { Enrolments, openEnrolments, variantsOf } from './enrolments';
import { HeldTemplate, HoldTemplate } from './held-template';
import { TemplateKeeper } from './template-keeper';

// Timers stand still while a device sleeps, so a far-off moment is approached in steps.
const MAX_STEP = 60_000;

/** Evaluates one client's template again whenever its answer may have changed. */
export class TemplateSession {
  readonly #host: ɵConfigHost;
  readonly #keeper: TemplateKeeper;
  readonly #enrolments: Enrolments;
  readonly #receive: ReturnType<typeof ɵopenLocalReceiver>;
  /** For devtools. */
  readonly #evaluation$ = new BehaviorSubject<object | undefined>(undefined);
  /** What the last review saw. */
  #context: ConfigContext;
  #fetched?: ConfigSnapshot;
  #hadState = false;
  /** The marker of values whose template has been looked for. */
  #sought?: string | null = null;
  #timer?: Subscription;
  #isEvaluating = false;

  constructor(host: ɵConfigHost, source: ConfigSource, hold: HoldTemplate) {
    const { sync } = host;
    this.#host = host;
    this.#context = sync.context();
    this.#keeper = new TemplateKeeper(host, source, hold);
    this.#enrolments = openEnrolments(host, () => this.#reviewAgain());
    // The client reads its cache next. Slow storage has to answer that first, or values that were
    // left waiting would pass for a new user's first ones.
    const loaded = Promise.resolve().then(() => this.#keeper.load(() => this.#reviewAgain()));

    this.#receive = ɵopenLocalReceiver(host);
    const { start } = sync;
    ɵwrap(sync, { start: () => Promise.all([start(), loaded]) });
    host.tools = {
      ...host.tools,
      templates: [{ evaluation$: this.#evaluation$, valuesIn: ({ values }) => values }],
    };
    // This comes before the app's subscribers, so none of them sees the gap between two users.
    host.changes$.subscribe(() => this.#review());
  }

  async fetch(request: SourceRequest): Promise<SourceSnapshot> {
    return this.#evaluate(await this.#keeper.fetch(request), true);
  }

  #evaluate({ compiled, id, version }: HeldTemplate, isLatest = false): SourceSnapshot {
    const { now, sync } = this.#host;
    const context = sync.fullContext();
    // Only a template that was just fetched can say that an experiment has ended.
    const running = Object.entries(this.#enrolments.get()).filter(
      ([experiment]) => !isLatest || Object.hasOwn(compiled.experiments, experiment),
    );
    const variants = Object.fromEntries(running);
    const resolved = compiled.resolve({ ...context, now: context.now ?? now() }, { variants });
    const { values, experiments } = resolved;
    const nextChangeAt = context.now === undefined ? resolved.nextChangeAt : undefined;
    this.#enrolments.set({ ...variants, ...variantsOf(experiments) });
    this.#evaluation$.next({ compiled, resolved, variants: this.#enrolments.get() });
    this.#awaitFlip(nextChangeAt);
    const meta = { experiments, ...(nextChangeAt !== undefined && { nextChangeAt }) };
    return { values, meta, version: compiled.version ?? version, marker: id };
  }

  #awaitFlip(at: number | undefined): void {
    const { after, now } = this.#host;
    this.#timer?.unsubscribe();
    if (at === undefined) return;
    this.#timer = after(Math.min(Math.max(at - now(), 0), MAX_STEP), () =>
      now() < at ? this.#awaitFlip(at) : this.#reviewAgain(),
    );
  }

  #reviewAgain(): void {
    this.#fetched = undefined;
    this.#review();
  }

  #review(): void {
    const { sync, store, lifetime } = this.#host;
    const { fetched } = store.layers();
    const isNewContext = this.#context !== sync.context();
    const state = sync.state();
    // A server's values are in the layers before the client takes them as its own.
    const isSeen = this.#fetched === fetched && this.#hadState === !!state;
    if (lifetime.closed || this.#isEvaluating || (!isNewContext && isSeen)) return;
    this.#context = sync.context();
    this.#fetched = fetched;
    this.#hadState = !!state;

    const held = this.#keeper.get();
    if (state && (!held || state.marker !== held.id)) {
      void this.#seek(state.marker, fetched);
      // An older template could undo a kill switch. A server's page does not name its template.
      if (!isNewContext || state.marker !== undefined) return;
    }
    if (!held) return;
    const answer = this.#evaluate(held);
    if (state && ɵisEqual([answer.values, answer.meta], [fetched.values, fetched.meta])) return;
    this.#isEvaluating = true;
    this.#receive(answer, held.at);
    this.#isEvaluating = false;
    // A subscriber may have changed the context.
    this.#review();
  }

  /** Looks for the template of values that came from the cache, another tab or a server's page. */
  async #seek(marker: string | undefined, values: ConfigSnapshot): Promise<void> {
    if (this.#sought === marker) return;
    this.#sought = marker;
    const { client, sync, status } = this.#host;
    const meta = values.meta as SourceSnapshot['meta'];
    this.#enrolments.set({ ...variantsOf(meta?.experiments), ...this.#enrolments.get() });
    await this.#keeper.load(() => this.#reviewAgain());
    await client.ready;
    const held = this.#keeper.get();
    // A change of context fetches anyway, so only a date ahead is worth a request in each tab.
    const isNeeded =
      !held || (held.id !== sync.state()?.marker && meta?.['nextChangeAt'] !== undefined);
    if (!isNeeded || status().fetch === 'pending') return;
    client.markStale();
    void client.fetch();
  }
}
