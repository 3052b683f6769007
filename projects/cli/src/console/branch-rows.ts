import { ɵjson, ɵnextStepOf, ɵshareOf } from 'ngx-liveconfig/internal';
import { RampStep } from '../edits/edit';
import { toExperiment } from '../edits/set-experiment';
import { isOwnStep, shareIn } from '../edits/template-rollout';
import { Entry, valueAt } from '../input/read-config';
import { hasPercentage } from '../keys/rollouts';
import { BranchRow, Rollout } from './api';

/** A template's conditions by name, each with its place in the order of priority. */
export type Conditions = ReadonlyMap<
  string,
  { readonly index: number; readonly expression: string }
>;

/** What a parameter gives under each condition, in order of priority. */
export function branchRows({ name, raw }: Entry, conditions: Conditions): BranchRow[] {
  const indexOf = (condition: string): number => conditions.get(condition)?.index ?? Infinity;
  return Object.entries(raw?.['conditionalValues'] ?? {})
    .sort(([a], [b]) => indexOf(a) - indexOf(b))
    .map(([condition, form]) => {
      const given = valueAt(form, ['value']) ?? valueAt(form, ['rolloutValue', 'value']);
      const percent = valueAt(form, ['rolloutValue', 'percent']);
      const experiment = valueAt(form, ['experimentValue']);
      const isShare = !!shareIn(conditions.get(condition)?.expression ?? '');
      return {
        condition,
        text: given === undefined ? undefined : String(given),
        percentage: percent === undefined ? undefined : Number(percent),
        experiment: ɵjson.isRecord(experiment) ? toExperiment(experiment) : undefined,
        isStep: (isShare && (given === 'true' || isOwnStep(condition, name))) || undefined,
      };
    });
}

function rolloutOfValue(raw: unknown, now: number): Rollout {
  const ramp: RampStep[] = [];
  const after = (time: number): ReturnType<typeof ɵnextStepOf> =>
    ɵnextStepOf(raw, (at) => at <= time);
  for (let step = after(now); step; step = after(step.at)) {
    ramp.push({ at: new Date(step.at).toISOString(), percentage: step.percentage });
  }
  return { percentage: ɵshareOf(raw, (at) => at <= now) ?? 0, ramp };
}

/** The rollout that the `rollout` edit would change, in whichever form the config has it. */
export function rolloutOf(
  value: unknown,
  branches: readonly BranchRow[],
  conditions: Conditions,
  now: number,
): Rollout | undefined {
  if (hasPercentage(value)) return rolloutOfValue(value, now);
  const percentage = branches.find((branch) => branch.percentage !== undefined)?.percentage;
  if (percentage !== undefined) return { percentage, ramp: [] };

  const steps = branches
    .filter(({ isStep }) => isStep)
    .flatMap(({ condition }) => shareIn(conditions.get(condition)?.expression ?? '') ?? []);
  if (!steps.length) return undefined;
  const isAhead = (step: (typeof steps)[number]): step is RampStep =>
    Date.parse(step.at ?? '') > now;
  const reached = steps.filter((step) => !isAhead(step)).map((step) => step.percentage);
  return { percentage: Math.max(0, ...reached), ramp: steps.filter(isAhead) };
}
