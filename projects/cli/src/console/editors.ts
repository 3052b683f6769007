import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵjson, ɵkeys, ɵshareOf } from 'ngx-liveconfig/internal';
import { openPart, toPart, toText } from '../edits/content';
import { Branch, Entry } from '../input/read-config';
import { refusalBy } from '../keys/key-refusal';
import { isRollout } from '../keys/rollouts';
import { Editor } from './api';

const BY_VALUE_TYPE = { BOOLEAN: 'switch', NUMBER: 'number', JSON: 'json' } as const;

export function textOf(branch: Branch | undefined): string | undefined {
  return branch && toText({ body: branch.value, written: branch.written ?? branch.value });
}

/** A key's default as a config would hold it, if it can. */
export function defaultOf(key: ConfigKey): string | undefined {
  // The key inside a `rolloutKey` has a percentage for its default.
  if (key.type === 'boolean') return String(!!key.defaultValue);
  try {
    return toText(toPart(ɵkeys.toRaw(key, key.defaultValue)));
  } catch {
    return undefined;
  }
}

function typeOfValue(value: unknown): Editor['type'] {
  if (typeof value === 'boolean' || value === 'true' || value === 'false') return 'switch';
  if (typeof value === 'number') return 'number';
  return isRollout(value) ? 'switch' : openPart(toPart(value)) ? 'json' : 'text';
}

/** The key knows best what a value is, then the template's declared type, then the value itself. */
export function editorFor(value: unknown, entry?: Entry, key?: ConfigKey): Editor {
  switch (key?.type) {
    case 'boolean':
      return { type: 'switch' };
    case 'number':
    case 'integer':
      return { type: 'number' };
    case 'enum':
      return { type: 'choice', choices: key.choices?.map(String) };
    case 'json':
      return { type: 'json' };
    case 'string':
      return { type: 'text' };
  }
  const declared = isRollout(value) ? undefined : ɵjson.own(BY_VALUE_TYPE, entry?.valueType ?? '');
  return { type: declared ?? typeOfValue(value) };
}

/** Why the app would refuse a value. Without a key, the value has to fit its editor. */
export function refusalOf(branch: Branch, { type }: Editor, key?: ConfigKey): string | undefined {
  if (key) return refusalBy(key, branch);
  const { value } = branch;
  if (type === 'switch' && ɵshareOf(value) === undefined) return 'expected true or false';
  const isNumber = String(value).trim() !== '' && isFinite(Number(value));
  return type === 'number' && !isNumber ? 'expected a number' : undefined;
}
