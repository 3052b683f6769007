import { ConfigContext } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { bucketOf, PERCENT } from '../bucket';
import { Patterns, Subject, toSegments } from '../rules/compile-rule';
import { assignVariant, Experiment } from './experiments';
import { Branch, Parameter } from './read-parameters';
import { Personalizer, ResolveOptions } from './template-types';
import { ALWAYS, ValueTable } from './value-table';

const UNTESTED = 0;
const HOLDS = 1;
const FAILS = 2;

/** All that is the same for every user. */
export interface Program {
  readonly parameters: readonly Parameter[];
  readonly byName: ReadonlyMap<string, Parameter>;
  readonly table: ValueTable;
  readonly conditionCount: number;
  readonly experiments: ReadonlyMap<string, Experiment>;
  readonly patterns: Patterns;
  /** The moments at which date conditions flip, in order. */
  readonly times: readonly number[];
  readonly personalize?: Personalizer;
}

/** A text, `null` for the app's own default, or `undefined` to go on to the next candidate. */
export type Outcome = string | null | undefined;
export type PickVariant = (experiment: string, parameter: Parameter) => string | undefined;

/** A program and one user. Each condition, hash and variant is worked out once, when first needed. */
export class Evaluation implements Subject {
  readonly #verdicts: Uint8Array;
  readonly #buckets = new Map<string, number>();
  readonly #segments = new Map<string, readonly number[]>();
  readonly #variants = new Map<string, string | undefined>();
  readonly #personalized = new Map<Branch, { readonly value?: string; readonly error?: string }>();

  constructor(
    readonly program: Program,
    readonly context: ConfigContext,
    { variants = {} }: ResolveOptions,
  ) {
    this.#verdicts = new Uint8Array(program.conditionCount);
    for (const [id, variant] of Object.entries(variants)) {
      if (variant === null || program.experiments.get(id)?.weights.has(variant))
        this.#variants.set(id, variant ?? undefined);
    }
  }

  bucket(seed: string): number | undefined {
    if (!this.context.id) return undefined;
    let bucket = this.#buckets.get(seed);
    if (bucket === undefined) this.#buckets.set(seed, (bucket = bucketOf(seed, this.context.id)));
    return bucket;
  }

  segments(version: string): readonly number[] {
    let segments = this.#segments.get(version);
    if (!segments) this.#segments.set(version, (segments = toSegments(version)));
    return segments;
  }

  holds({ condition }: Branch): boolean {
    if (!condition) return true;
    if (this.#verdicts[condition.priority] === UNTESTED)
      this.#verdicts[condition.priority] = condition.test(this) ? HOLDS : FAILS;
    return this.#verdicts[condition.priority] === HOLDS;
  }

  variantOf(id: string): string | undefined {
    const experiment = this.program.experiments.get(id);
    if (experiment && !this.#variants.has(id))
      this.#variants.set(id, assignVariant(experiment, this));
    return this.#variants.get(id);
  }

  /** What the app's resolver answered for a branch, or why it failed. */
  personalized(
    branch: Branch,
    personalizationId: string,
    parameter: string,
  ): { readonly value?: string; readonly error?: string } {
    let answer = this.#personalized.get(branch);
    if (answer) return answer;
    try {
      const value = this.program.personalize?.({
        personalizationId,
        parameter,
        context: this.context,
      });
      answer =
        value == null || typeof value === 'string'
          ? { value: value ?? undefined }
          : { error: 'it gave no text' };
    } catch (error) {
      // One failing resolver must not cost the user every other value.
      answer = { error: ɵjson.messageOf(error) };
    }
    this.#personalized.set(branch, answer);
    return answer;
  }

  /** What a branch gives if its condition holds. */
  outcomeOf(branch: Branch, parameter: Parameter, pick: PickVariant): Outcome {
    const { value } = branch;
    switch (value.form) {
      case 'value':
        return value.value;
      case 'appDefault':
        return null;
      case 'rollout':
        return value.percent === 100 ||
          (this.bucket(value.id) ?? Infinity) < value.percent * PERCENT
          ? value.value
          : undefined;
      case 'experiment': {
        const variant = pick(value.id, parameter);
        return value.variants.find(({ id }) => id === variant)?.value;
      }
      case 'personalization':
        return this.personalized(branch, value.id, parameter.name).value;
    }
  }

  /** What `resolve` gives for each parameter, without those that are left to the app. */
  resolveAll(pick: PickVariant): Record<string, string> {
    const { parameters, table } = this.program;
    const { names, ends, branches, priorities, texts } = table;
    const verdicts = this.#verdicts;
    // Without a prototype, `__proto__` is a name like any other, and engines add names much faster.
    const values: Record<string, string> = Object.create(null);
    for (let index = 0, start = 0; index < names.length; start = ends[index++]) {
      for (let row = start; row < ends[index]; row++) {
        const priority = priorities[row];
        const verdict = priority === ALWAYS ? HOLDS : verdicts[priority];
        if (verdict === FAILS || (verdict === UNTESTED && !this.holds(branches[row]))) continue;
        const outcome = texts[row] ?? this.outcomeOf(branches[row], parameters[index], pick);
        if (outcome === undefined) continue;
        if (outcome !== null) values[names[index]] = outcome;
        break;
      }
    }
    return values;
  }

  resolve(parameter: Parameter, pick: PickVariant): string | null {
    for (const branch of parameter.branches) {
      const outcome = this.holds(branch) ? this.outcomeOf(branch, parameter, pick) : undefined;
      if (outcome !== undefined) return outcome;
    }
    return null;
  }
}
