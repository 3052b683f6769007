import { ConfigContext, ExperimentAssignment } from 'ngx-liveconfig/core';
import { bucketOf, PERCENT } from '../bucket';
import { Patterns, Subject } from '../rules/compile-rule';
import { explainFailure } from '../rules/explain-rule';
import { assignVariant, Experiment } from './experiments';
import { Condition } from './read-conditions';
import { Branch, Parameter } from './read-parameters';
import {
  Explanation,
  ExplanationStep,
  Personalizer,
  ResolvedTemplate,
  ResolveOptions,
} from './template-types';

/** All that is the same for every user. */
export interface Program {
  readonly parameters: readonly Parameter[];
  readonly experiments: ReadonlyMap<string, Experiment>;
  readonly patterns: Patterns;
  /** The moments at which date conditions flip, in order. */
  readonly times: readonly number[];
  readonly personalize?: Personalizer;
}

/** A text, `null` for the app's own default, or `undefined` to go on to the next candidate. */
type Outcome = string | null | undefined;
type VariantOf = (experiment: string) => string | undefined;

function createSubject(context: ConfigContext): Subject {
  const buckets = new Map<string, number>();
  return {
    context,
    bucket(seed) {
      if (!context.id) return undefined;
      if (!buckets.has(seed)) buckets.set(seed, bucketOf(seed, context.id));
      return buckets.get(seed);
    },
  };
}

export function resolveTemplate(
  program: Program,
  given: ConfigContext,
  { variants = {} }: ResolveOptions = {},
): ResolvedTemplate {
  const context = { ...given, now: given.now ?? Date.now() };
  const subject = createSubject(context);
  const verdicts: (boolean | undefined)[] = [];
  const assigned = new Map<string, string | undefined>();
  const entered = new Map<string, Set<Parameter>>();

  const holds = (condition?: Condition): boolean =>
    !condition || (verdicts[condition.priority] ??= condition.test(subject) === true);

  const variantOf: VariantOf = (id) => {
    const experiment = program.experiments.get(id);
    if (experiment && !assigned.has(id)) {
      const chosen = Object.hasOwn(variants, id) ? variants[id] : undefined;
      assigned.set(
        id,
        chosen === null
          ? undefined
          : chosen !== undefined && experiment.weights.has(chosen)
            ? chosen
            : assignVariant(experiment, subject),
      );
    }
    return assigned.get(id);
  };

  function outcomeOf({ value }: Branch, { name }: Parameter, pick: VariantOf): Outcome {
    switch (value.form) {
      case 'value':
        return value.value;
      case 'appDefault':
        return null;
      case 'rollout':
        return value.percent === 100 ||
          (subject.bucket(value.id) ?? Infinity) < value.percent * PERCENT
          ? value.value
          : undefined;
      case 'experiment': {
        const variant = pick(value.id);
        return value.variants.find(({ id }) => id === variant)?.value;
      }
      case 'personalization':
        try {
          return (
            program.personalize?.({ personalizationId: value.id, parameter: name, context }) ??
            undefined
          );
        } catch {
          // One failing resolver must not cost the user every other value.
          return undefined;
        }
    }
  }

  function valueOf(parameter: Parameter, pick: VariantOf): string | null {
    for (const branch of parameter.branches) {
      const outcome = holds(branch.condition) ? outcomeOf(branch, parameter, pick) : undefined;
      if (outcome !== undefined) return outcome;
    }
    return null;
  }

  function describe({ value }: Branch, outcome: Outcome): string {
    if (value.form === 'rollout')
      return `the user is ${outcome === undefined ? 'outside' : 'within'} the ${value.percent} percent of rollout "${value.id}"`;
    if (value.form === 'personalization')
      return outcome === undefined ? 'no personalised value was given' : 'it is personalised';
    if (value.form !== 'experiment')
      return outcome === null
        ? "it says to use the app's own default"
        : 'it is the first that applies';
    const variant = variantOf(value.id);
    if (variant === undefined) return `the user is not in experiment "${value.id}"`;
    return `the user has variant "${variant}" of experiment "${value.id}"${outcome === undefined ? ', which changes nothing' : ''}`;
  }

  function explain(name: string): Explanation | undefined {
    const parameter = program.parameters.find((candidate) => candidate.name === name);
    let value: Outcome;
    const steps = parameter?.branches.map((branch): ExplanationStep => {
      const condition = branch.condition?.name;
      if (!holds(branch.condition)) {
        const rule = branch.condition?.rule;
        return {
          condition,
          outcome: 'false',
          reason: rule ? explainFailure(rule, subject, program.patterns) : 'it cannot be read',
        };
      }
      if (value !== undefined)
        return { condition, outcome: 'outranked', reason: 'an earlier one won' };
      value = outcomeOf(branch, parameter, variantOf);
      return {
        condition,
        outcome: value === undefined ? 'passed' : 'won',
        reason: describe(branch, value),
      };
    });
    return (
      steps && {
        value: value ?? undefined,
        condition: steps.find(({ outcome }) => outcome === 'won')?.condition,
        steps,
      }
    );
  }

  const values: Record<string, string> = {};
  let current: Parameter;
  // A user is in an experiment only through parameters whose evaluation really reaches it.
  const enter: VariantOf = (id) => {
    entered.set(id, (entered.get(id) ?? new Set<Parameter>()).add(current));
    return variantOf(id);
  };
  for (current of program.parameters) {
    const value = valueOf(current, enter);
    if (value === null) continue;
    if (current.name !== '__proto__') values[current.name] = value;
    else Object.defineProperty(values, current.name, { value, enumerable: true });
  }

  function describeAssignment(id: string, reached: ReadonlySet<Parameter>): ExperimentAssignment {
    const texts = (read: (parameter: Parameter) => Outcome): Record<string, string> =>
      Object.fromEntries(
        [...reached]
          .map((parameter) => [parameter.name, read(parameter)] as const)
          .filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
      );
    const setBy =
      (variant: string) =>
      (parameter: Parameter): Outcome => {
        const branch = parameter.branches.find(
          ({ value, condition }) =>
            value.form === 'experiment' && value.id === id && holds(condition),
        );
        return branch && outcomeOf(branch, parameter, () => variant);
      };
    const ids = [...(program.experiments.get(id)?.weights.keys() ?? [])];
    const variant = variantOf(id);
    return {
      ...(variant !== undefined && { variant }),
      names: [...reached].map(({ name }) => name),
      baseline: texts((parameter) => valueOf(parameter, () => undefined)),
      variants: Object.fromEntries(ids.map((other) => [other, texts(setBy(other))])),
    };
  }

  return {
    values,
    experiments: Object.fromEntries(
      [...entered].map(([id, reached]) => [id, describeAssignment(id, reached)]),
    ),
    nextChangeAt: program.times.find((time) => time > context.now),
    explain,
  };
}
