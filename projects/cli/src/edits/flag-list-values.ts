import { flagList } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError, FINDINGS } from '../command';
import { placesOfFlags } from '../input/flag-places';
import { valueAt } from '../input/read-config';
import { JsonContent } from '../input/read-json';
import { Path } from '../input/source-text';
import { Content, partAt, toPart, withFields, withPart } from './content';
import { holderOf, Update, updateAt } from './paths';

export function listedValues({ body, written }: JsonContent): JsonContent {
  return { body: flagList(body).values, written: flagList(written).values };
}

/** Where a new entry goes, and the field that names it: both as for the last entry. */
function placeOfNew({ body }: Content): { entry: Path; nameField: string } {
  const last = [...placesOfFlags(body).values()].at(-1)?.name;
  const lists = [[], ['toggles'], ['flags'], ['features'], ['feature_management', 'feature_flags']];
  const list = last?.slice(0, -2) ?? lists.find((path) => Array.isArray(valueAt(body, path))) ?? [];
  const { length } = valueAt(body, list) as unknown[];
  return { entry: [...list, length], nameField: String(last?.at(-1) ?? 'name') };
}

/** Uses the entry's own `enabled` and `rollout_percentage` where they can say it, as other readers of the list know those. */
function withValue(entry: JsonContent, value: JsonContent): JsonContent {
  const flag = typeof value.body === 'boolean' ? { enabled: value.body } : value.body;
  const { enabled, rollout_percentage, ...others } = ɵjson.isRecord(flag) ? flag : {};
  const has = (field: string): boolean => valueAt(entry.body, [field]) != null;
  if (typeof enabled === 'boolean' && !Object.keys(others).length) {
    return withFields(entry, {
      enabled: has('enabled') || !has('value') ? enabled : undefined,
      value: has('value') ? enabled : undefined,
      rollout_percentage,
    });
  }
  const fields = { enabled: has('enabled') || undefined, rollout_percentage: undefined };
  return withPart(withFields(entry, fields), ['value'], value);
}

/** Updates a value in a list of flags. The other fields of its entry stay. */
export function updateInList(content: Content, name: string, update: Update): Content {
  const values = listedValues(content);
  const edited = updateAt(values, name, update);
  if (edited === values) return content;
  const holder = holderOf(values, name);
  const value = partAt(edited, [holder]);
  const fresh = placeOfNew(content);
  const path = placesOfFlags(content.body).get(holder)?.name.slice(0, -1) ?? fresh.entry;
  const entry = partAt(content, path) ?? toPart({ [fresh.nameField]: holder });
  const result = withPart(content, path, value && withValue(entry, value));
  if (!value || partAt(listedValues(result), [holder])) return result;
  throw new CommandError(
    FINDINGS,
    `The entry "${holder}" has rules that apps do not evaluate, so they would keep its default. Remove the rules, and publish the file.`,
  );
}
