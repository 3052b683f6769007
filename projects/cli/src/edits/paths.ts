import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson, ɵparentsOf } from 'ngx-liveconfig/internal';
import { JsonContent } from '../input/read-json';
import { closePart, openPart, partAt, toPart, withPart } from './content';

/** Makes a name's next value from its present one. Nothing stands for no value. */
export type Update = (current: JsonContent | undefined) => JsonContent | undefined;

/** The name that holds `name`: itself, or for a path such as `api.url` the object that it leads into. */
export function holderOf(values: JsonContent, name: string): string {
  const body = values.body as ConfigValues;
  if (Object.hasOwn(body, name)) return name;
  const parents = ɵparentsOf(name).filter((parent) => openPart(partAt(values, [parent])));
  const has = (parent: string): boolean =>
    ɵjson.valueAt({ [parent]: body[parent] }, name) !== undefined;
  // A list takes no new name.
  const isObject = (parent: string): boolean =>
    ɵjson.isRecord(openPart(partAt(values, [parent]))?.body);
  return parents.find(has) ?? parents.filter(isObject).at(-1) ?? name;
}

/** Updates the value that a key of this name reads, wherever in the objects it is. */
export function updateAt<T extends JsonContent>(values: T, name: string, update: Update): T {
  const holder = holderOf(values, name);
  const isNull = (values.body as ConfigValues)[holder] === null;
  const current = isNull ? toPart(null) : partAt(values, [holder]);
  const inner = holder === name ? undefined : openPart(current);
  if (!inner) {
    const next = update(current);
    return next === current ? values : withPart(values, [name], next);
  }
  const edited = updateAt(inner, name.slice(holder.length + 1), update);
  return edited === inner ? values : withPart(values, [holder], closePart(edited, current));
}
