import { explainFailure } from '../rules/explain-rule';
import { Evaluation, Outcome } from './evaluation';
import { Branch } from './read-parameters';
import { Explanation, ExplanationStep } from './template-types';

function describe(evaluation: Evaluation, branch: Branch, name: string, outcome: Outcome): string {
  const { value } = branch;
  const isPassed = outcome === undefined;
  const lack = evaluation.context.id ? '' : ', as the context has no id';
  switch (value.form) {
    case 'value':
      return 'it is the first that applies';
    case 'appDefault':
      return "it says to use the app's own default";
    case 'rollout':
      return `the user is ${isPassed ? 'outside' : 'within'} the ${value.percent} percent of rollout "${value.id}"${isPassed ? lack : ''}`;
    case 'experiment': {
      const variant = evaluation.variantOf(value.id);
      if (variant === undefined) return `the user is not in experiment "${value.id}"${lack}`;
      return `the user has variant "${variant}" of experiment "${value.id}"${isPassed ? ', which changes nothing' : ''}`;
    }
    case 'personalization': {
      const { error } = evaluation.personalized(branch, value.id, name);
      if (error !== undefined) return `"personalize" failed (${error})`;
      return isPassed ? 'no personalised value was given' : 'it is personalised';
    }
  }
}

/** Goes through all of a parameter's candidates, also those after the winner. */
export function explainValue(evaluation: Evaluation, name: string): Explanation | undefined {
  const { byName, patterns } = evaluation.program;
  const parameter = byName.get(name);
  if (!parameter) return undefined;
  let value: Outcome;
  const steps = parameter.branches.map((branch): ExplanationStep => {
    const { name: condition, rule } = branch.condition ?? {};
    if (!evaluation.holds(branch)) {
      const reason = rule ? explainFailure(rule, evaluation, patterns) : 'it cannot be read';
      return { condition, outcome: 'false', reason };
    }
    if (value !== undefined)
      return { condition, outcome: 'outranked', reason: 'an earlier one won' };
    value = evaluation.outcomeOf(branch, parameter, (id) => evaluation.variantOf(id));
    const reason = describe(evaluation, branch, name, value);
    return { condition, outcome: value === undefined ? 'passed' : 'won', reason };
  });
  const winner = steps.find(({ outcome }) => outcome === 'won');
  return { value: value ?? undefined, condition: winner?.condition, steps };
}
