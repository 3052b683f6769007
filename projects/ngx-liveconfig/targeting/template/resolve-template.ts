import { ConfigContext, ExperimentAssignment } from 'ngx-liveconfig/core';
import { Evaluation, Outcome, PickVariant, Program } from './evaluation';
import { explainValue } from './explain-value';
import { Parameter } from './read-parameters';
import { ResolvedTemplate, ResolveOptions } from './template-types';

/** The text that a variant itself gives a parameter, leaving other experiments aside. */
function setByVariant(
  evaluation: Evaluation,
  parameter: Parameter,
  id: string,
  variant: string,
): Outcome {
  const pick: PickVariant = (other) => (other === id ? variant : undefined);
  for (const branch of parameter.branches) {
    const outcome = evaluation.holds(branch)
      ? evaluation.outcomeOf(branch, parameter, pick)
      : undefined;
    if (outcome !== undefined) return branch.value.form === 'experiment' ? outcome : undefined;
  }
  return undefined;
}

function describeAssignment(
  evaluation: Evaluation,
  id: string,
  reached: readonly Parameter[],
): ExperimentAssignment {
  const texts = (read: (parameter: Parameter) => Outcome): Record<string, string> =>
    Object.fromEntries(
      reached
        .map((parameter) => [parameter.name, read(parameter)] as const)
        .filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
    );
  const ids = [...(evaluation.program.experiments.get(id)?.weights.keys() ?? [])];
  const variant = evaluation.variantOf(id);
  return {
    ...(variant !== undefined && { variant }),
    names: reached.map(({ name }) => name),
    baseline: texts((parameter) => evaluation.resolve(parameter, () => undefined)),
    variants: Object.fromEntries(
      ids.map((other) => [
        other,
        texts((parameter) => setByVariant(evaluation, parameter, id, other)),
      ]),
    ),
  };
}

export function resolveTemplate(
  program: Program,
  context: ConfigContext = {},
  options: ResolveOptions = {},
): ResolvedTemplate {
  const now = context.now ?? Date.now();
  const evaluation = new Evaluation(program, { ...context, now }, options);
  const entered = new Map<string, Set<Parameter>>();
  // A user is in an experiment only through parameters whose evaluation really reaches it.
  const enter: PickVariant = (id, parameter) => {
    entered.set(id, (entered.get(id) ?? new Set<Parameter>()).add(parameter));
    return evaluation.variantOf(id);
  };

  const values = evaluation.resolveAll(enter);
  return {
    values: Object.setPrototypeOf(values, Object.prototype),
    experiments: Object.fromEntries(
      [...entered].map(([id, reached]) => [id, describeAssignment(evaluation, id, [...reached])]),
    ),
    nextChangeAt: program.times.find((time) => time > now),
    explain: (name) => explainValue(evaluation, name),
  };
}
