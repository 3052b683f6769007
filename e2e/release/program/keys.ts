import {
  allOf,
  anyOf,
  booleanKey,
  bytesKey,
  BytesKeyOptions,
  colorKey,
  ConfigKey,
  customKey,
  dateKey,
  DateKeyOptions,
  DerivedKey,
  derivedKey,
  enumKey,
  FlagKey,
  integerKey,
  jsonKey,
  KeyOptions,
  KeyValue,
  KeyWithDefault,
  LengthKeyOptions,
  listKey,
  not,
  numberKey,
  NumberKeyOptions,
  ReadableKey,
  StandardResult,
  StandardSchema,
  stringKey,
  urlKey,
  UrlKeyOptions,
} from 'ngx-liveconfig/core';
import * as z from 'zod/mini';

const common: KeyOptions = { activation: 'immediate', description: 'What for', group: 'Shop' };
const length: LengthKeyOptions = { ...common, minLength: 1, maxLength: 9 };
const range: NumberKeyOptions = { ...common, min: 1, max: 9 };
const bytes: BytesKeyOptions[] = [{ ...length, encoding: 'base64' }, { encoding: 'utf-8' }];
const period: DateKeyOptions = { ...common, min: new Date(0), max: new Date() };
const link: UrlKeyOptions = { ...common, schemes: ['https'] };
const validate = (value: unknown): StandardResult<number> =>
  value ? { value: 1 } : { issues: [{ message: 'Empty', path: ['a', { key: 0 }] }] };
const schema: StandardSchema<number> = { '~standard': { validate } };

export const keys = {
  flag: booleanKey('flag', false, common),
  size: numberKey('size', 1, range),
  count: integerKey('count', undefined, range),
  text: stringKey('text', 'a', length),
  mode: enumKey('mode', ['a', 'b'], 'a', common),
  link: urlKey('link', 'https://example.com', link),
  color: colorKey('color', '#fff', common),
  date: dateKey('date', new Date(), period),
  bytes: bytesKey('bytes', new Uint8Array(), bytes[0]),
  list: listKey('list', ['a'], length),
  banner: jsonKey('banner', z.object({ text: z.string() }), { text: '' }, common),
  checked: jsonKey('checked', schema),
  custom: customKey('custom', (raw) => new Set([String(raw)]), new Set<string>(), common),
};

export const byHand: ConfigKey<number> = {
  name: 'n',
  type: 'custom',
  defaultValue: 0,
  decode: Number,
  choices: [0],
};
export const flag: FlagKey = allOf(keys.flag, anyOf(not(keys.flag), booleanKey('other')));
export const doubled: DerivedKey<number> = derivedKey({ size: keys.size }, ({ size }) => size * 2);
export const inputs: readonly ReadableKey[] = doubled.inputs;
export const optional: KeyWithDefault<number, undefined> = keys.count;

// Assignable both ways, so that a value's type can neither widen nor narrow.
type Values = { [Name in keyof typeof keys]: KeyValue<(typeof keys)[Name]> };
interface Expected {
  flag: boolean;
  size: number;
  count: number | undefined;
  text: string;
  mode: 'a' | 'b';
  link: string;
  color: string;
  date: Date;
  bytes: Readonly<Uint8Array>;
  list: readonly string[];
  banner: { text: string };
  checked: number | undefined;
  custom: Set<string>;
}
export const read = (values: Values): Expected => values;
export const write = (values: Expected): Values => values;
