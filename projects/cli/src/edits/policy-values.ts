import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { PolicySource } from '../check/policy-source';
import { CommandError, FINDINGS, MISUSE } from '../command';
import { quote } from '../finding';
import { JsonContent } from '../input/read-json';
import { closePart, Content, openPart, partAt, toPart, withPart } from './content';
import { Update } from './paths';
import { updateExceptions, updateValue, valuesOf } from './values';

/** Changes one policy. `isException` marks a condition's policy, in an edit for everyone. */
export type PolicyUpdate = (policy: JsonContent, isException: boolean) => JsonContent;

/** Apps also read a policy's `platforms` from JSON text. It is edited as data, and stays text. */
function withOpenPlatforms(update: PolicyUpdate): PolicyUpdate {
  return (policy, isException) => {
    const given = partAt(policy, ['platforms']);
    const platforms = openPart(given);
    if (!platforms || platforms === given) return update(policy, isException);
    const edited = update(withPart(policy, ['platforms'], platforms), isException);
    const next = partAt(edited, ['platforms']) ?? platforms;
    const isSame = ɵjson.isEqual(next.body, platforms.body);
    return withPart(edited, ['platforms'], isSame ? given : closePart(next, given));
  };
}

/** The policy of those who meet no condition. */
export function defaultPolicy(content: Content, source: PolicySource): ConfigValues {
  const values = valuesOf(content);
  const policy = openPart(toPart(source.read((name) => ɵjson.valueAt(values, name))))?.body;
  return ɵjson.isRecord(policy) ? policy : {};
}

function updateWhole(name: string, update: PolicyUpdate, isException: boolean): Update {
  return (current) => {
    const isBlank = current?.body == null || String(current.body).trim() === '';
    const policy = openPart(current) ?? (isBlank ? toPart({}) : undefined);
    if (!ɵjson.isRecord(policy?.body)) {
      throw new CommandError(
        FINDINGS,
        `"${name}" is ${quote(current?.body)}, which is no policy. Remove it with "liveconfig unset ${name}", and try again.`,
      );
    }
    const edited = update(policy, isException);
    return ɵjson.isEqual(edited.body, policy.body) ? current : closePart(edited, current);
  };
}

/** Leaves a field that the update neither sets nor changes, so that it goes on following its default. */
function updateIfMeant(content: Content, name: string, update: Update, condition: string): Content {
  let isMeant = update(toPart(null))?.body != null;
  const watched: Update = (current) => {
    const next = update(current);
    isMeant ||= next !== current;
    return next;
  };
  const edited = updateValue(content, name, watched, condition);
  return isMeant ? edited : content;
}

/** For a policy whose fields have names of their own. */
function updateFields(
  content: Content,
  source: PolicySource,
  update: PolicyUpdate,
  condition: string | undefined,
): Content {
  const names = source.fields ?? new Map<string, string>();
  const before = toPart(defaultPolicy(content, source));
  const after = update(before, false);
  for (const [field, value] of Object.entries(after.body as ConfigValues)) {
    if (value == null || names.has(field)) continue;
    throw new CommandError(
      MISUSE,
      `No name holds the policy's "${field}". If the app has one, give --policy-field ${field}=NAME.`,
    );
  }
  let edited = content;
  for (const [field, name] of names) {
    // Each field is edited among the defaults of the others.
    const updateField =
      (isException: boolean): Update =>
      (current) => {
        const next = partAt(update(withPart(before, [field], current), isException), [field]);
        if (ɵjson.isEqual(next?.body, current?.body ?? undefined)) return current;
        return next && closePart(next, current);
      };
    edited =
      condition === undefined
        ? updateExceptions(updateValue(edited, name, updateField(false)), name, updateField(true))
        : updateIfMeant(edited, name, updateField(false), condition);
  }
  return edited;
}

/** Updates one condition's policy, or else the default and that of every condition. */
export function updatePolicy(
  content: Content,
  source: PolicySource,
  change: PolicyUpdate,
  condition?: string,
): Content {
  const update = withOpenPlatforms(change);
  if (source.fields) return updateFields(content, source, update, condition);
  const [name] = source.names;
  const edited = updateValue(content, name, updateWhole(name, update, false), condition);
  if (condition !== undefined) return edited;
  return updateExceptions(edited, name, updateWhole(name, update, true));
}
