import { CommandError, MISUSE } from '../command';
import { Content, partAt, toPart, withFields, withPart } from './content';
import { ConditionEdit, MoveConditionEdit, RemoveConditionEdit } from './edit';
import {
  assertCondition,
  branchNames,
  conditionsOf,
  placesOfParameters,
  withoutBranch,
} from './template-values';

export function setCondition(content: Content, { name, expression }: ConditionEdit): Content {
  if (content.kind !== 'template')
    throw new CommandError(MISUSE, 'Only a template has conditions.');
  const conditions = conditionsOf(content);
  const index = conditions.findIndex((condition) => condition['name'] === name);
  if (index < 0) {
    return withPart(content, ['conditions'], toPart([...conditions, { name, expression }]));
  }
  const path = ['conditions', index];
  // An expression takes the place of a server template's tree.
  const fields = { expression, condition: undefined };
  return withPart(content, path, withFields(partAt(content, path) ?? toPart({}), fields));
}

export function removeCondition(content: Content, { name }: RemoveConditionEdit): Content {
  assertCondition(content, name);
  const others = conditionsOf(content).filter((condition) => condition['name'] !== name);
  return [...placesOfParameters(content).values()]
    .filter((place) => branchNames(content, place).includes(name))
    .reduce(
      (edited, place) => withoutBranch(edited, place, name),
      withPart(content, ['conditions'], toPart(others)),
    );
}

export function moveCondition(content: Content, { name, above }: MoveConditionEdit): Content {
  for (const condition of [name, above ?? name]) assertCondition(content, condition);
  const conditions = conditionsOf(content);
  const moved = conditions.filter((condition) => condition['name'] === name);
  const others = conditions.filter((condition) => condition['name'] !== name);
  const index = others.findIndex((condition) => condition['name'] === above);
  others.splice(index < 0 ? others.length : index, 0, ...moved);
  return withPart(content, ['conditions'], toPart(others));
}
