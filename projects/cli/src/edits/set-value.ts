import { CommandError, FINDINGS } from '../command';
import { JsonContent } from '../input/read-json';
import { App } from './app';
import { Content, withPart } from './content';
import { SetEdit, UnsetEdit } from './edit';
import { assertMeant, assertPresent } from './names';
import { withoutRollout } from './template-rollout';
import {
  assertCondition,
  branchNames,
  definitionsOf,
  findParameter,
  withoutBranch,
} from './template-values';
import { toTypedValue } from './typed-value';
import { updateExceptions, updateValue } from './values';

export function setValue(content: Content, edit: SetEdit, app: App): Content {
  const { name, value, condition, isForEveryone } = edit;
  assertMeant(content, name, { ...app, force: app.force || edit.isNew });
  const key = app.keys?.find((candidate) => candidate.name === name);
  const update = (current?: JsonContent): JsonContent => toTypedValue(name, value, current, key);
  const edited = updateValue(content, name, update, condition);
  if (content.kind !== 'template' || condition !== undefined) return edited;

  const { holder, place } = findParameter(edited, name);
  // The other fields of an object may still differ by condition.
  if (holder !== name) return isForEveryone ? updateExceptions(edited, name, update) : edited;
  // As in a flat file, a plain value ends a rollout.
  const plain = withoutRollout(edited, name);
  const exceptions = isForEveryone ? branchNames(plain, place) : [];
  return exceptions.reduce((rest, exception) => withoutBranch(rest, place, exception), plain);
}

export function unsetValue(content: Content, { name, condition }: UnsetEdit): Content {
  assertPresent(content, name);
  const remove = (): undefined => undefined;
  const parameter = content.kind === 'template' ? findParameter(content, name) : undefined;
  if (parameter?.holder !== name) {
    const edited = updateValue(content, name, remove, condition);
    return condition === undefined ? updateExceptions(edited, name, remove) : edited;
  }
  const { place } = parameter;
  if (condition === undefined) {
    return definitionsOf(content, name).reduce(
      (rest, definition) => withPart(rest, definition, undefined),
      withoutRollout(content, name),
    );
  }
  if (branchNames(content, place).includes(condition)) {
    return withoutBranch(content, place, condition);
  }
  assertCondition(content, condition);
  throw new CommandError(FINDINGS, `"${name}" has no value under "${condition}".`);
}
