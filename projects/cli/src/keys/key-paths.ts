import { ɵjson, ɵparentsOf } from 'ngx-liveconfig/internal';
import { Branch, Config, Entry, valueAt } from '../input/read-config';
import { Path } from '../input/source-text';
import { isRollout } from './rollouts';

/** The steps of a path, as far as they lead through data. A name may have dots of its own. */
function stepsTo(value: unknown, name: string): Path {
  if (!value || typeof value !== 'object') return [];
  if (Object.hasOwn(value, name)) return [name];
  for (const [step, part] of Object.entries(value)) {
    if (ɵjson.valueAt({ [step]: part }, name) === undefined) continue;
    return [step, ...stepsTo(part, name.slice(step.length + 1))];
  }
  return [];
}

/** The values that a key of this name can meet, or nothing if the file does not have the name. */
export function branchesAt({ byName, template }: Config, name: string): Branch[] | undefined {
  const exact = byName.get(name);
  const found = [...(exact?.values ?? [])];
  // Where a parameter gives a user no value, the path is tried.
  const isSettled = (): boolean => found.some(({ condition }) => condition === undefined);
  for (const parent of exact && !template ? [] : ɵparentsOf(name)) {
    if (isSettled()) break;
    for (const branch of byName.get(parent)?.values ?? []) {
      const at = (root: unknown): unknown => ɵjson.valueAt({ [parent]: root }, name);
      const value = at(branch.value);
      if (value === undefined) continue;
      const path = [...branch.path, ...stepsTo(branch.value, name.slice(parent.length + 1))];
      found.push({ ...branch, value, written: at(branch.written), path });
    }
  }
  return exact || found.length ? found : undefined;
}

/** The conditions of a template whose users get no value for a name, and so the app's default. */
export function conditionsWithout(config: Config, name: string): string[] {
  const holders = [name, ...ɵparentsOf(name)].flatMap((part) => config.byName.get(part) ?? []);
  const [holder] = holders;
  if (!holder?.raw) return [];
  const given = new Set(branchesAt(config, name)?.map(({ condition }) => condition));
  // Other forms without a value pass their users on to the next condition.
  const decides = (condition: string, form: unknown): boolean =>
    !!valueAt(form, ['useInAppDefault']) ||
    holder.values.some((branch) => branch.condition === condition);
  return Object.entries(holder.raw['conditionalValues'] ?? {})
    .filter(([condition, form]) => !given.has(condition) && decides(condition, form))
    .map(([condition]) => condition);
}

/** The fields of an entry that is an object, each named by its path. */
export function fieldsOf({ name, values: [branch] }: Entry): Entry[] {
  if (!ɵjson.isRecord(branch?.value)) return [];
  const written = ɵjson.isRecord(branch.written) ? branch.written : {};
  return Object.entries(branch.value).map(([field, value]) => {
    const path = [...branch.path, field];
    const values = value === null ? [] : [{ value, written: written[field], path }];
    return { name: `${name}.${field}`, path, values };
  });
}

/** What the objects among the entries hold at their ends, as far as a key's path reaches it. */
export function leavesOf({ document }: Config, entries: readonly Entry[]): Entry[] {
  const isObject = ({ values: [branch] }: Entry): boolean =>
    ɵjson.isRecord(branch?.value) && !isRollout(branch.value);
  const descend = (entry: Entry): Entry[] =>
    isObject(entry) ? fieldsOf(entry).flatMap(descend) : [entry];
  const leaves = entries
    .filter(isObject)
    .flatMap(descend)
    .filter(({ name }) => !Object.hasOwn(document.values, name))
    .filter(({ name, values: [branch] }) => {
      return branch && ɵjson.valueAt(document.values, name) === branch.value;
    });
  return [...new Map(leaves.map((leaf) => [leaf.name, leaf])).values()];
}
