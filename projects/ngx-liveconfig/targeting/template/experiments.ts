import { PERCENT } from '../bucket';
import { Subject } from '../rules/compile-rule';
import { Parameter } from './read-parameters';
import { TemplateIssue } from './template-types';

/** An experiment, gathered from all the parameters that it spans. */
export interface Experiment {
  readonly id: string;
  /** Where it first appears. */
  readonly parameter: string;
  readonly path: TemplateIssue['path'];
  percent?: number;
  /** Weights by variant id. One that is not given counts as 1. */
  readonly weights: Map<string, number | undefined>;
}

/** The share and each weight need to be given in only one of an experiment's parameters. */
export function gatherExperiments(
  parameters: readonly Parameter[],
  issues: TemplateIssue[],
): Map<string, Experiment> {
  const experiments = new Map<string, Experiment>();
  for (const parameter of parameters) {
    for (const { value, path } of parameter.branches) {
      if (value.form !== 'experiment') continue;
      const experiment: Experiment = experiments.get(value.id) ?? {
        id: value.id,
        parameter: parameter.name,
        path,
        weights: new Map(),
      };
      const agree = (what: string, known?: number, given?: number): number | undefined => {
        if (known !== undefined && given !== undefined && known !== given) {
          const message = `Parameter "${parameter.name}": ${what} of "${value.id}" is ${given} here but ${known} elsewhere.`;
          issues.push({
            severity: 'error',
            message,
            hint: 'Make them agree; the first counts.',
            path,
            parameter: parameter.name,
          });
        }
        return known ?? given;
      };
      experiments.set(value.id, experiment);
      experiment.percent = agree('the exposure', experiment.percent, value.percent);
      for (const { id, weight } of value.variants)
        experiment.weights.set(
          id,
          agree(`the weight of variant "${id}"`, experiment.weights.get(id), weight),
        );
    }
  }
  for (const { id, weights, parameter, path } of experiments.values()) {
    const unweighted = [...weights.keys()].filter((variant) => weights.get(variant) === undefined);
    if (!unweighted.length || unweighted.length === weights.size) continue;
    const message = `Parameter "${parameter}": variant "${unweighted[0]}" of "${id}" has no weight while others do, and counts as 1.`;
    issues.push({
      severity: 'warning',
      message,
      hint: 'Give every variant a weight, or none.',
      path,
      parameter,
    });
  }
  return experiments;
}

/** The user's variant, if they take part. Two independent buckets let the share grow without moving anyone. */
export function assignVariant(
  { id, percent = 100, weights }: Experiment,
  subject: Subject,
): string | undefined {
  const entry = subject.bucket(`${id}.exposure`);
  if (entry === undefined || entry >= percent * PERCENT) return undefined;
  // Sorted, so that the order of parameters and variants in the file moves nobody.
  const variants = [...weights].sort(([a], [b]) => (a < b ? -1 : 1));
  const total = variants.reduce((sum, [, weight = 1]) => sum + weight, 0);
  let rest = ((subject.bucket(`${id}.variant`) ?? 0) / (100 * PERCENT)) * total;
  return variants.find(([, weight = 1]) => (rest -= weight) < 0)?.[0];
}
