import { ɵjson, ɵshareOf } from 'ngx-liveconfig/internal';
import { CommandError, FINDINGS, MISUSE } from '../command';
import { quote } from '../finding';
import { hasPercentage } from '../keys/rollouts';
import { App } from './app';
import { closePart, Content, openPart, toPart, withFields } from './content';
import { RolloutEdit } from './edit';
import { assertMeant } from './names';
import { rolledOutValue, withFirebaseShare, withRollout } from './template-rollout';
import { findParameter } from './template-values';
import { updateValue, valuesOf } from './values';

function assertGrows({ percentage, ramp = [] }: RolloutEdit): void {
  const steps = [{ percentage, at: new Date(0).toISOString() }, ...ramp];
  for (const [index, step] of steps.entries()) {
    if (!(step.percentage >= 0 && step.percentage <= 100)) {
      throw new CommandError(MISUSE, `A percentage is from 0 to 100, not ${step.percentage}.`);
    }
    const before = steps[index - 1];
    if (!before) continue;
    if (step.percentage > before.percentage && Date.parse(step.at) > Date.parse(before.at))
      continue;
    throw new CommandError(
      MISUSE,
      `Each step of a ramp comes later and reaches more users than the one before, and ${step.percentage}% at ${step.at} does not.`,
    );
  }
}

function assertFlag(name: string, live: unknown, app: App, cure: string): void {
  const key = app.keys?.find((candidate) => candidate.name === name);
  if (key && key.type !== 'boolean' && key.type !== 'custom') {
    throw new CommandError(
      FINDINGS,
      `"${name}" is no flag: its key is of the type ${key.type}. ${cure}`,
    );
  }
  if (key || live === undefined || ɵshareOf(live) !== undefined) return;
  throw new CommandError(FINDINGS, `"${name}" is no flag: its value is ${quote(live)}. ${cure}`);
}

export function setRollout(content: Content, edit: RolloutEdit, app: App): Content {
  const { name, percentage, ramp } = edit;
  assertGrows(edit);
  assertMeant(content, name, app);
  const live = ɵjson.valueAt(valuesOf(content), name);
  // Conditions give whole parameters, so a flag inside an object is rolled out as in a flat file.
  const isParameter = content.kind === 'template' && findParameter(content, name).holder === name;

  if (isParameter && !(edit.value === undefined && hasPercentage(live))) {
    const shared = withFirebaseShare(content, edit);
    if (shared) return shared;
    const value = edit.value ?? rolledOutValue(content, name) ?? 'true';
    if (value !== 'true') return withRollout(content, edit, value);
    assertFlag(name, live, app, 'Say with --value what that share of users gets.');
    return withRollout(
      updateValue(content, name, () => toPart(false)),
      edit,
      value,
    );
  }

  const limit = 'Only a parameter of a template can give another value to a share of users.';
  if (edit.value !== undefined) throw new CommandError(MISUSE, limit);
  assertFlag(name, live, app, limit);
  const fields = {
    enabled: true,
    rollout_percentage: percentage,
    ramp: ramp?.length ? ramp : undefined,
  };
  return updateValue(content, name, (current) =>
    closePart(withFields(openPart(current) ?? toPart({}), fields), current),
  );
}
