import { ConfigContext, ConfigSnapshot, ConfigSource, SourceSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine, ɵio, ɵjson } from 'ngx-liveconfig/internal';
import { BehaviorSubject, Subscription } from 'rxjs';
import { Enrolments, openEnrolments, variantsOf } from './enrolments';
import { HeldTemplate, HoldTemplate } from './held-template';
import { TemplateKeeper, TemplateRequest } from './template-keeper';

// Timers stand still while a device sleeps, so a far-off moment is approached in steps.
const MAX_STEP = 60_000;

/** Evaluates one client's template again whenever its answer may have changed. */
export class TemplateSession {
  readonly #engine: ɵEngine;
  readonly #createKeeper: () => TemplateKeeper;
  /** The app, environment and source that the keeper and the enrolments are for. */
  #place?: string;
  #keeper!: TemplateKeeper;
  #enrolments!: Enrolments;
  #loaded?: Promise<void>;
  /** For devtools. */
  readonly #evaluation$ = new BehaviorSubject<object | undefined>(undefined);
  /** What the last review saw. */
  #context: ConfigContext;
  #fetched?: ConfigSnapshot;
  /** The marker of values whose template has been looked for. */
  #sought?: string | null = null;
  #timer?: Subscription;
  #isEvaluating = false;

  readonly hooks = {
    start: (): unknown => this.#loaded,
    versions: (): (string | undefined)[] => [
      this.#keeper.get()?.marker,
      this.#engine.state().fetched.version,
    ],
    templates: [
      { evaluation$: this.#evaluation$, valuesIn: ({ values }: ConfigSnapshot) => values },
    ],
  };

  constructor(engine: ɵEngine, source: ConfigSource, hold: HoldTemplate) {
    this.#engine = engine;
    this.#context = engine.state().context;
    this.#createKeeper = () => new TemplateKeeper(engine, source, hold);
    this.#follow();
    // This comes before the app's subscribers, so none of them sees the gap between two users.
    engine.changes$.subscribe(() => this.#review());
  }

  async fetch(request: TemplateRequest): Promise<SourceSnapshot> {
    this.#follow();
    const held = await this.#keeper.fetch(request);
    if (typeof held !== 'number') return this.#evaluate(held, true);
    const { values, version, meta } = this.#engine.state().fetched;
    return { values, version, meta, sequence: held };
  }

  #follow(): void {
    const place = ɵio.placeOf(this.#engine.state().owner);
    if (place === this.#place) return;
    const keeper = (this.#keeper = this.#createKeeper());
    this.#place = place;
    this.#sought = null;
    this.#enrolments = openEnrolments(this.#engine, () => this.#reviewAgain());
    // The client reads its cache next. Slow storage has to answer that first, or values that were
    // left waiting would pass for a new user's first ones.
    this.#loaded = Promise.resolve().then(() => keeper.load(() => this.#reviewAgain()));
  }

  #evaluate({ compiled, id, version, sequence }: HeldTemplate, isLatest = false): SourceSnapshot {
    const { now } = this.#engine;
    const context = this.#engine.context();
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
    return { values, meta, version: compiled.version ?? version, marker: id, sequence };
  }

  #awaitFlip(at: number | undefined): void {
    const { after, now } = this.#engine;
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
    if (this.#engine.lifetime.closed) return;
    this.#follow();
    const { fetched, context, cached, sync: state } = this.#engine.state();
    const isNewContext = this.#context !== context;
    const isSeen = this.#fetched === fetched;
    if (this.#isEvaluating || (!isNewContext && isSeen)) return;
    this.#context = context;
    this.#fetched = fetched;

    const held = this.#keeper.get();
    // A cache that has waited for its user to be named may be older than this launch's template.
    const isOutdated =
      isNewContext &&
      state === cached?.sync &&
      !!state &&
      ɵio.isLater(held?.at, state.at, this.#engine.now());
    if (state && !isOutdated && (!held || state.marker !== held.id)) {
      void this.#seek(state.marker, fetched);
      // An older template could undo a kill switch. A server's page does not name its template.
      if (!isNewContext || state.marker !== undefined) return;
    }
    if (!held) return;
    const answer = this.#evaluate(held);
    if (state && ɵjson.isEqual([answer.values, answer.meta], [fetched.values, fetched.meta]))
      return;
    this.#isEvaluating = true;
    ɵio.handIn(this.#engine, answer, held.at);
    this.#isEvaluating = false;
    // A subscriber may have changed the context.
    this.#review();
  }

  /** Looks for the template of values that came from the cache, another tab or a server's page. */
  async #seek(marker: string | undefined, values: ConfigSnapshot): Promise<void> {
    if (this.#sought === marker) return;
    this.#sought = marker;
    const { client, state, status } = this.#engine;
    const meta = values.meta as SourceSnapshot['meta'];
    this.#enrolments.set({ ...variantsOf(meta?.experiments), ...this.#enrolments.get() });
    await this.#keeper.load(() => this.#reviewAgain());
    await client.ready;
    const held = this.#keeper.get();
    // A change of context fetches anyway, so only a date ahead is worth a request in each tab.
    const isNeeded =
      !held || (held.id !== state().sync?.marker && meta?.['nextChangeAt'] !== undefined);
    if (!isNeeded || status().fetch === 'pending') return;
    client.markStale();
    void client.fetch();
  }
}
