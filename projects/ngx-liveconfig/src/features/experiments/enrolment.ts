import { ConfigEvent, ConfigSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';
import { excessIn, Participation, readAssignments, valueWith } from './assignments';
import { ExperimentRecord, openExperimentRecord } from './experiment-record';
import { ExperimentsOptions, ExperimentState } from './experiment-types';

type Entry = Participation & Pick<ExperimentState, 'state'>;

/** Where the user stands in the experiments of the active snapshot. */
export interface Standing {
  readonly entries: ReadonlyMap<string, Entry>;
  /** The experiments that decide each name. */
  readonly byName: ReadonlyMap<string, readonly Entry[]>;
}

/** Decides which variants the user gets, and lays their values over those that the source sent. */
export class Enrolment {
  readonly record: ExperimentRecord;
  readonly #engine: ɵEngine;
  readonly #options: ExperimentsOptions;
  /** A timer for each offer to each user. One that has ended is an offer that has expired. */
  readonly #offers = new Map<string, Subscription>();
  #standing?: Standing;
  #active?: ConfigSnapshot;
  #announced: Standing['entries'] = new Map();

  constructor(engine: ɵEngine, options: ExperimentsOptions) {
    this.#engine = engine;
    this.#options = options;
    this.record = openExperimentRecord(engine, () => this.#refresh());
    void this.record.loaded.then(() => this.#refresh());

    engine.use({
      candidates: (name, below) => {
        const entries = this.#deciding(name);
        if (!entries?.some(({ variant, assignment }) => variant !== assignment.variant))
          return below;
        const from = (layer: string): typeof below => below.filter(([source]) => source === layer);
        const value = valueWith(name, entries, from('remote')[0]?.[1]);
        return [...from('override'), ['remote', value], ...from('default')];
      },
    });

    let subject = this.subject();
    engine.changes$.subscribe(() => {
      if (subject !== (subject = this.subject())) this.#standing = undefined;
      this.#announce();
    });
    engine.events$.subscribe((event) => this.#noteFetch(event));
  }

  /** Whose experiments these are: a user's, in one app and environment. */
  subject(): string {
    return this.#engine.state().owner.prefix + this.#engine.context().id;
  }

  standing(): Standing {
    const { active } = this.#engine.state();
    if (this.#standing && active === this.#active) return this.#standing;
    const entries = new Map<string, Entry>();
    const byName = new Map<string, Entry[]>();
    for (const [id, assignment] of readAssignments(active)) {
      const entry = { id, assignment, ...this.#judge(id, assignment.variant) };
      entries.set(id, entry);
      for (const name of assignment.names) byName.set(name, [...(byName.get(name) ?? []), entry]);
    }
    const error = active !== this.#active && excessIn(active);
    if (error) this.#engine.publishSoon({ type: 'source-issue', error });
    this.#active = active;
    return (this.#standing = { entries, byName });
  }

  /** Notes a decision or a forced variant, after a warning if that changes the user's variant. */
  change(id: string, kind: 'decision' | 'forced', value: string | undefined): void {
    const entry = this.standing().entries.get(id);
    const from = entry?.variant;
    const to = entry && this.#judge(id, entry.assignment.variant, { [kind]: value }).variant;
    if (from !== to) this.#engine.publish({ type: 'variant-changing', experiment: id, from, to });
    this.record.set(value, kind, id);
    this.#refresh();
  }

  /** An immediate key follows the fetched layer's experiments, whichever snapshot is active. */
  #deciding(name: string): readonly Entry[] | undefined {
    const { state, reader } = this.#engine;
    const { fetched, active } = state();
    if (fetched === active || !reader.immediateNames.has(name))
      return this.standing().byName.get(name);
    return [...readAssignments(fetched)]
      .filter(([, { names }]) => names.includes(name))
      .map(([id, assignment]) => ({ id, assignment, ...this.#judge(id, assignment.variant) }));
  }

  #judge(
    id: string,
    assigned: string | undefined,
    supposed?: { readonly decision?: string; readonly forced?: string },
  ): Pick<Entry, 'state' | 'variant'> {
    const noted = {
      decision: this.record.get('decision', id),
      forced: this.record.get('forced', id),
    };
    const { decision, forced } = { ...noted, ...supposed };
    if (forced !== undefined) return { state: 'forced', variant: forced };
    if (assigned === undefined) return { state: 'outside' };
    if (decision === 'declined') return { state: 'declined' };
    if (decision || this.#options.enrolment !== 'manual')
      return { state: 'enrolled', variant: assigned };
    return { state: this.#offers.get(this.#offerKey(id))?.closed ? 'expired' : 'offered' };
  }

  #offerKey(id: string): string {
    return JSON.stringify([this.subject(), id]);
  }

  #refresh(): void {
    this.#standing = undefined;
    this.#engine.refresh();
  }

  #announce(): void {
    const before = this.#announced;
    const { entries } = this.standing();
    if (entries === before) return;
    this.#announced = entries;
    const events: ConfigEvent[] = [];
    for (const experiment of new Set([...before.keys(), ...entries.keys()])) {
      const [from, to] = [before, entries].map((all) => all.get(experiment)?.variant);
      if (from !== to) events.push({ type: 'variant-changed', experiment, from, to });
    }
    for (const entry of entries.values()) events.push(...this.#offer(entry));
    if (!events.length && ɵjson.isEqual([...before], [...entries])) return;
    // A variant may change while every value that the source sent stays the same.
    this.#engine.refresh(...events);
  }

  #offer({ id, state, assignment: { variant } }: Entry): ConfigEvent[] {
    const key = this.#offerKey(id);
    // Slow storage may yet say that the user has decided.
    if (state !== 'offered' || !variant || this.#offers.has(key) || !this.record.hasAnswered())
      return [];
    const timer = this.#engine.after(this.#options.decisionTimeout ?? 10_000, () => {
      const isOpen =
        key === this.#offerKey(id) && this.standing().entries.get(id)?.state === 'offered';
      this.#refresh();
      if (isOpen) this.#engine.publish({ type: 'variant-expired', experiment: id, variant });
    });
    this.#offers.set(key, timer);
    return [{ type: 'variant-offered', experiment: id, variant }];
  }

  #noteFetch({ type }: ConfigEvent): void {
    if (type !== 'fetched' && type !== 'fetch-failed') return;
    const assigned = [...readAssignments(this.#engine.state().fetched).values()];
    const isEmpty = assigned.every(({ variant }) => variant === undefined);
    const result = type === 'fetch-failed' ? 'failure' : isEmpty ? 'empty' : 'success';
    this.#engine.publishSoon({ type: 'experiments-received', result });
  }
}
