import { ConfigKeyType } from 'ngx-liveconfig/core';
import { ɵjson, ɵkeys } from 'ngx-liveconfig/internal';
import { parseIfJson, toLocalTime, toText } from '../panel/format';
import { KeyRow } from './key-row';

/** How a value of some type is typed in. */
export interface Editor {
  /** An input's type, or a text area. Without one there are only choices. */
  readonly control?: 'text' | 'number' | 'datetime-local' | 'textarea';
  readonly hint?: string;
  readonly text: string;
  readonly choices: readonly (string | number | boolean)[];
  /** Makes a raw value of the text, or throws. */
  readonly read: (text: string) => unknown;
}

/** The key's type. For an undeclared name, what the template or the value itself suggests. */
export function typeOf({ key, parameter, layers }: KeyRow): ConfigKeyType {
  if (key) return key.type;
  if (parameter) return parameter.valueType.toLowerCase() as ConfigKeyType;
  const type = typeof (layers.active ?? layers.fetched ?? layers.default ?? layers.override);
  return type === 'object' ? 'json' : type === 'boolean' || type === 'number' ? type : 'string';
}

/** A decoder may change the shape, so an edit starts from the raw value where there is one. */
function rawOf({ key, raw, value }: KeyRow): unknown {
  try {
    return raw ?? (key && ɵkeys.toRaw(key, value));
  } catch {
    return value;
  }
}

function refuse(message: string): never {
  throw new Error(message);
}

function readJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    return refuse(`This is not valid JSON: ${ɵjson.messageOf(error)}.`);
  }
}

export function editorFor(row: KeyRow): Editor {
  const { key, value, choices } = row;
  const plain = { text: toText(value), choices, read: (text: string): unknown => text };
  switch (typeOf(row)) {
    case 'boolean':
      return { ...plain, choices: [true, false] };
    case 'enum':
      return { ...plain, choices: key?.choices ?? choices };
    case 'number':
    case 'integer':
      return {
        ...plain,
        control: 'number',
        read: (text) => (text ? Number(text) : refuse('Enter a number.')),
      };
    case 'date':
      return {
        ...plain,
        control: 'datetime-local',
        hint: "In this device's time zone.",
        text: toLocalTime((value as Date | undefined)?.getTime()),
        read: (text) => new Date(text).toJSON() ?? refuse('Enter a date and a time.'),
      };
    case 'list':
      return {
        ...plain,
        control: 'textarea',
        hint: 'One item a line.',
        text: (value as string[] | undefined)?.join('\n') ?? '',
        read: (text) => text.split('\n').filter((line) => line.trim()),
      };
    case 'json':
    case 'custom':
      return {
        ...plain,
        control: 'textarea',
        hint: 'JSON, as the backend would send it.',
        text: toText(parseIfJson(rawOf(row)), 2),
        // A key gets other text as it is, since its schema or decoder may want just that.
        read: (text) => (!key || /^\s*[[{]/.test(text) ? readJson(text) : text),
      };
    case 'bytes':
      return { ...plain, control: 'text', text: toText(rawOf(row)) };
    default:
      // An input would drop the line breaks.
      return { ...plain, control: /\n|.{80}/.test(plain.text) ? 'textarea' : 'text' };
  }
}
