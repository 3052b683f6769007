// In a template, a rollout is one percent condition for each step. All share a seed, so each step
// holds the users of the one before, and any client that reads templates follows the ramp.
import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError, MISUSE } from '../command';
import { valueAt } from '../input/read-config';
import { Content, toPart, withPart } from './content';
import { RampStep, RolloutEdit } from './edit';
import {
  branchNames,
  conditionsOf,
  findParameter,
  placeOfBranch,
  placesOfParameters,
  updateBranch,
  withoutBranch,
} from './template-values';

// Firebase takes no other seed.
const SEED = /^[-\w.]{1,32}$/;
const PERCENT =
  /^\s*percent(?:\('([^']*)'\))? *<= *([\d.]+)(?: && dateTime >= dateTime\('([\dT:-]{19})', 'UTC'\))?\s*$/;
const LEAF = ['condition', 'orCondition', 'conditions', 0, 'andCondition', 'conditions', 0];

/** The name where it can be a seed, so that the same users are picked as in a flat file. */
function seedFor(name: string): string {
  const plain = name.replace(/[^-\w.]/g, '_').slice(0, 20);
  return SEED.test(name) ? name : `${plain}-${ɵjson.hashJson(name)}`.slice(0, 32);
}

export function isOwnStep(condition: string, name: string): boolean {
  const first = `rollout_${seedFor(name)}`;
  return condition.startsWith(first) && /^( step \d+)?$/.test(condition.slice(first.length));
}

/** The seed of a condition that is a share of users and nothing else. It may be empty. */
function seedOf(condition: ConfigValues, name: string): string | undefined {
  const match = PERCENT.exec(String(condition['expression']));
  if (match) return match[1] ?? '';
  const seed = valueAt(condition, [...LEAF, 'percent', 'seed']);
  return isOwnStep(String(condition['name']), name) && typeof seed === 'string' ? seed : undefined;
}

/** The share that a condition picks, and from when, if it says nothing else. */
export function shareIn(expression: string): { percentage: number; at?: string } | undefined {
  const match = PERCENT.exec(expression);
  return match ? { percentage: +match[2], at: match[3] && `${match[3]}.000Z` } : undefined;
}

function toCondition(
  seed: string,
  { percentage, at }: Pick<RampStep, 'percentage'> & Partial<RampStep>,
  isForServers: boolean,
): ConfigValues {
  if (!isForServers) {
    const share = `percent${seed && `('${seed}')`} <= ${+percentage.toFixed(6)}`;
    return {
      expression: at ? `${share} && dateTime >= dateTime('${at.slice(0, 19)}', 'UTC')` : share,
    };
  }
  if (at)
    throw new CommandError(
      MISUSE,
      "A server template's conditions know no time, so it takes no ramp.",
    );
  const microPercent = Math.round(percentage * 1e6);
  const percent = { percentOperator: 'LESS_OR_EQUAL', seed, microPercent };
  return {
    condition: { orCondition: { conditions: [{ andCondition: { conditions: [{ percent }] } }] } },
  };
}

/** Removes a parameter's values under these conditions, and those of our steps that are left unused. */
function withoutSteps(template: Content, name: string, steps: readonly string[]): Content {
  if (!steps.length) return template;
  const { place } = findParameter(template, name);
  const edited = steps.reduce((rest, step) => withoutBranch(rest, place, step), template);
  const places = [...placesOfParameters(edited).values()];
  const used = new Set(places.flatMap((other) => branchNames(edited, other)));
  const isKept = (condition: string): boolean => used.has(condition) || !isOwnStep(condition, name);
  const kept = conditionsOf(edited).filter((condition) => isKept(String(condition['name'])));
  return withPart(edited, ['conditions'], toPart(kept));
}

/** Ends the rollout that {@link withRollout} wrote for a parameter, if there is one. */
export function withoutRollout(template: Content, name: string): Content {
  const branches = branchNames(template, findParameter(template, name).place);
  return withoutSteps(
    template,
    name,
    branches.filter((branch) => isOwnStep(branch, name)),
  );
}

/** The value that the parameter's present rollout gives. */
export function rolledOutValue(template: Content, name: string): string | undefined {
  const { place } = findParameter(template, name);
  const step = branchNames(template, place).find((branch) => isOwnStep(branch, name));
  const value = step && valueAt(template.body, [...placeOfBranch(place, step), 'value']);
  return typeof value === 'string' ? value : undefined;
}

/** Sets the share of the parameter's `rolloutValue`, the form in which Firebase keeps a rollout, if it has one. */
export function withFirebaseShare(template: Content, edit: RolloutEdit): Content | undefined {
  const { name, percentage, ramp, value } = edit;
  const { place } = findParameter(template, name);
  const rollouts = branchNames(template, place)
    .map((condition) => [...placeOfBranch(place, condition), 'rolloutValue'])
    .filter((path) => ɵjson.isRecord(valueAt(template.body, path)));
  if (!rollouts.length) return undefined;
  if (ramp?.length) {
    const message = `"${name}" has a rollout of Firebase's own kind, which holds one share and no ramp. Raise it step by step.`;
    throw new CommandError(MISUSE, message);
  }
  return rollouts.reduce((edited, path) => {
    const shared = withPart(edited, [...path, 'percent'], toPart(percentage));
    return value === undefined ? shared : withPart(shared, [...path, 'value'], toPart(value));
  }, template);
}

/** Gives `value` to a share of users. The parameter's other conditions keep their priority. */
export function withRollout(template: Content, edit: RolloutEdit, value: string): Content {
  const { name, percentage, ramp = [] } = edit;
  const { place } = findParameter(template, name);
  const gives = (condition: string): unknown =>
    valueAt(template.body, [...placeOfBranch(place, condition), 'value']);
  // A percent condition of the team's own is taken over with its seed, so that its users stay in.
  const earlier = conditionsOf(template).flatMap((condition) => {
    const [step, seed] = [String(condition['name']), seedOf(condition, name)];
    const isStep = isOwnStep(step, name) ? gives(step) !== undefined : gives(step) === value;
    return isStep && seed !== undefined ? [{ step, seed }] : [];
  });
  const seed = earlier.at(0)?.seed ?? seedFor(name);
  const isForServers = conditionsOf(template).some((condition) => 'condition' in condition);
  const old = new Map(conditionsOf(template).map((condition) => [condition['name'], condition]));

  let edited = withoutSteps(
    template,
    name,
    earlier.map(({ step }) => step),
  );
  for (const [index, share] of [{ percentage }, ...ramp].entries()) {
    const step = `rollout_${seedFor(name)}${index ? ` step ${index + 1}` : ''}`;
    const condition = { ...old.get(step), name: step, ...toCondition(seed, share, isForServers) };
    const conditions = conditionsOf(edited);
    // It is still there if another parameter uses it too.
    const at = conditions.findIndex((other) => other['name'] === step);
    const listed = withPart(edited, ['conditions'], toPart(conditions));
    edited = withPart(listed, ['conditions', at < 0 ? conditions.length : at], toPart(condition));
    edited = updateBranch(edited, name, () => toPart(value), step);
  }
  return edited;
}
