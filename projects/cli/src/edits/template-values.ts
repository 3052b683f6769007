import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError, MISUSE } from '../command';
import { valueAt } from '../input/read-config';
import { JsonContent } from '../input/read-json';
import { Path } from '../input/source-text';
import { suggest } from '../suggest';
import { Content, partAt, toPart, toText, withFields, withPart } from './content';
import { holderOf, Update, updateAt } from './paths';

/** The forms that a branch can have in place of `value`. */
export const NO_OTHER_FORM = {
  useInAppDefault: undefined,
  rolloutValue: undefined,
  experimentValue: undefined,
  personalizationValue: undefined,
};

const namesAt = ({ body }: Content, path: Path): string[] => Object.keys(valueAt(body, path) ?? {});

function placesOfLists(template: Content): Path[] {
  const groups = namesAt(template, ['parameterGroups']);
  return [['parameters'], ...groups.map((group) => ['parameterGroups', group, 'parameters'])];
}

/** Every place at which a name is defined. Some people list it again in a group, by an empty object. */
export function definitionsOf(template: Content, name: string): Path[] {
  return placesOfLists(template)
    .map((list) => [...list, name])
    .filter((place) => valueAt(template.body, place) !== undefined);
}

function hasBranches(template: Content, place: Path): boolean {
  const hasDefault = valueAt(template.body, [...place, 'defaultValue']) !== undefined;
  return hasDefault || branchNames(template, place).length > 0;
}

/** As for apps, the first definition that is not empty counts. */
function placeOfParameter(template: Content, name: string): Path | undefined {
  const places = definitionsOf(template, name);
  return places.find((place) => hasBranches(template, place)) ?? places.at(-1);
}

/** Where each parameter is, in a group or not. */
export function placesOfParameters(template: Content): Map<string, Path> {
  const places = new Map<string, Path>();
  for (const list of placesOfLists(template)) {
    for (const name of namesAt(template, list)) {
      const known = places.get(name);
      if (!known || !hasBranches(template, known)) places.set(name, [...list, name]);
    }
  }
  return places;
}

export function conditionsOf({ body }: Content): ConfigValues[] {
  return [valueAt(body, ['conditions']) ?? []].flat() as ConfigValues[];
}

export function assertCondition(template: Content, condition: string): void {
  const names = conditionsOf(template).map(({ name }) => String(name));
  if (names.includes(condition)) return;
  throw new CommandError(
    MISUSE,
    `The template has no condition "${condition}".${suggest(condition, names)}`,
  );
}

/** The conditions under which a parameter has a value of its own. */
export function branchNames(template: Content, place: Path): string[] {
  return namesAt(template, [...place, 'conditionalValues']);
}

export function placeOfBranch(place: Path, condition: string | undefined): Path {
  return condition === undefined
    ? [...place, 'defaultValue']
    : [...place, 'conditionalValues', condition];
}

/** The texts of a branch: its own, its rollout's or its variants'. */
function placesOfTexts({ body }: Content, branch: Path): Path[] {
  const variants = ['experimentValue', 'variantValue'];
  const indexes = Object.keys(valueAt(body, [...branch, ...variants]) ?? {});
  return [['value'], ['rolloutValue', 'value'], ...indexes.map((i) => [...variants, i, 'value'])]
    .map((steps) => [...branch, ...steps])
    .filter((path) => valueAt(body, path) !== undefined);
}

/** Each parameter with its default, or else with the first text that it has. */
export function templateValues(template: Content): JsonContent {
  const values = [...placesOfParameters(template)].map(([name, place]) => {
    const text =
      valueAt(template.body, [...place, 'defaultValue', 'value']) ??
      branchNames(template, place)
        .flatMap((condition) => placesOfTexts(template, placeOfBranch(place, condition)))
        .map((path) => valueAt(template.body, path))[0];
    return [name, text ?? null];
  });
  return toPart(Object.fromEntries(values));
}

/** The parameter that holds a name, and where it is or would be. */
export function findParameter(template: Content, name: string): { holder: string; place: Path } {
  const isPath = name.includes('.') && !placeOfParameter(template, name);
  const holder = isPath ? holderOf(templateValues(template), name) : name;
  return { holder, place: placeOfParameter(template, holder) ?? ['parameters', holder] };
}

export function withoutBranch(template: Content, place: Path, condition: string): Content {
  const edited = withPart(template, placeOfBranch(place, condition), undefined);
  const isLast = !branchNames(edited, place).length;
  return isLast ? withPart(edited, [...place, 'conditionalValues'], undefined) : edited;
}

function valueTypeOf({ body }: JsonContent): string {
  return typeof body === 'object' ? 'JSON' : (typeof body).toUpperCase();
}

function updateText(
  holder: string,
  text: JsonContent | undefined,
  name: string,
  update: Update,
): JsonContent | undefined {
  return partAt(updateAt(withPart(toPart({}), [holder], text), name, update), [holder]);
}

/**
 * Updates the default, or one condition's value. A new branch starts as a copy of the default, and
 * one that is being rolled out keeps its share.
 */
export function updateBranch(
  template: Content,
  name: string,
  update: Update,
  condition?: string,
): Content {
  if (condition !== undefined) assertCondition(template, condition);
  const { holder, place } = findParameter(template, name);
  const branch = placeOfBranch(place, condition);
  const rolledOut = [...branch, 'rolloutValue', 'value'];
  const own = partAt(template, rolledOut) ?? partAt(template, [...branch, 'value']);
  const current = own ?? partAt(template, [...place, 'defaultValue', 'value']);
  const next = updateText(
    holder,
    current ?? (holder === name ? undefined : toPart('{}')),
    name,
    update,
  );
  if (next?.body === own?.body) return template;
  if (next && partAt(template, rolledOut))
    return withPart(template, rolledOut, toPart(toText(next)));

  const form = next ? { value: toText(next) } : { value: undefined, useInAppDefault: true };
  const fields = withFields(partAt(template, branch) ?? toPart({}), { ...NO_OTHER_FORM, ...form });
  const edited = withPart(template, branch, fields);
  const isNew = next && !partAt(template, place);
  return isNew ? withPart(edited, [...place, 'valueType'], toPart(valueTypeOf(next))) : edited;
}

/** Updates what each condition gives. Rollouts and experiments stay what they are. */
export function updateConditionalValues(template: Content, name: string, update: Update): Content {
  const { holder, place } = findParameter(template, name);
  let edited = template;
  for (const condition of branchNames(template, place)) {
    const branch = placeOfBranch(place, condition);
    for (const path of placesOfTexts(template, branch)) {
      const next = updateText(holder, partAt(template, path), name, update);
      edited = withPart(edited, path, toPart(next ? toText(next) : ''));
    }
    const form = valueAt(template.body, branch);
    if (!ɵjson.isRecord(form) || !form['useInAppDefault']) continue;
    const fresh = update(undefined);
    if (!fresh) continue;
    // These users get no value so far, so theirs does not start from the default.
    const start = holder === name ? undefined : toPart('{}');
    const text = updateText(holder, start, name, () => fresh) ?? fresh;
    const fields = withFields(toPart(form), { ...NO_OTHER_FORM, value: toText(text) });
    edited = withPart(edited, branch, fields);
  }
  return edited;
}
