import { booleanKey, ConfigValues, numberKey } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { Entry } from '../input/read-config';
import { isFlag, isRollout } from './rollouts';
import { literal, property, schemaFor } from './write-code';

type Builder = keyof typeof READERS;

function readJson(raw: unknown): unknown {
  const value: unknown = typeof raw === 'string' ? JSON.parse(raw) : raw;
  // As a key sees it, and within a client's limits.
  return ɵjson.toSnapshot({ values: { value } }).values['value'];
}

function readFlag(raw: unknown): unknown {
  if (!isFlag(raw)) throw new TypeError('This is data, not a flag.');
  return booleanKey('_').decode(raw);
}

const READERS = {
  booleanKey: readFlag,
  numberKey: numberKey('_').decode,
  jsonKey: readJson,
  stringKey: String,
};
const BY_TYPE: Readonly<Record<string, Builder>> = {
  boolean: 'booleanKey',
  number: 'numberKey',
  json: 'jsonKey',
  object: 'jsonKey',
  string: 'stringKey',
};

/** What texts look like. `007` and a version such as `1.2` stay text. */
function guess(name: string, texts: readonly string[]): Builder {
  if (texts.every((text) => /^(true|false)$/.test(text))) return 'booleanKey';
  if (texts.every((text) => /^\s*[[{]/.test(text))) return 'jsonKey';
  const isNumber = (text: string): boolean =>
    /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(text) && !/version/i.test(name);
  return texts.every(isNumber) ? 'numberKey' : 'stringKey';
}

function builderFor({ name, raw, values }: Entry, isAllText: boolean): Builder {
  const samples = values.map(({ value }) => value);
  if (samples.some(isRollout) && samples.every(isFlag)) return 'booleanKey';
  const declared = ɵjson.own(BY_TYPE, String(raw?.['valueType']).toLowerCase());
  const builder =
    declared ??
    (!samples.length
      ? 'stringKey'
      : isAllText
        ? guess(name, samples as string[])
        : BY_TYPE[typeof samples[0]]);
  try {
    samples.forEach((sample) => READERS[builder](sample));
    return builder;
  } catch {
    return 'stringKey';
  }
}

function toCamelCase(name: string): string {
  const words = (name.match(/[\p{L}\p{N}]+/gu) ?? [name]).map((word) =>
    word === word.toUpperCase() ? word.toLowerCase() : word,
  );
  return words
    .map((word, index) => (index ? word[0].toUpperCase() : word[0].toLowerCase()) + word.slice(1))
    .join('');
}

function callFor(entry: Entry, builder: Builder, baseline: unknown): string {
  const { name, description, group, values } = entry;
  const read = READERS[builder];
  const options = { ...(description && { description }), ...(group && { group }) };
  const args = [
    literal(name),
    ...(builder === 'jsonKey' ? [schemaFor(values.map(({ value }) => read(value)))] : []),
    literal(baseline === undefined ? undefined : read(baseline)),
    ...(description || group ? [literal(options)] : []),
  ];
  if (args.at(-1) === 'undefined') args.pop();
  return `${builder}(${args.join(', ')})`;
}

/**
 * The lines of a keys file, in which each key's default is its baseline value. Of two entries that
 * want the same field, the first gets it. A nested object gets a JSON key, and each value in it a
 * key with its path.
 */
export function writeKeys(entries: readonly Entry[], baseline: ConfigValues): string[] {
  // Where a file has real booleans or numbers, its texts are meant as texts.
  const isAllText = entries.every(({ values }) => values.every((v) => typeof v.value === 'string'));
  const builders = new Set<Builder>();
  const taken = new Set<string>();
  const fields = entries.map((entry) => {
    const builder = builderFor(entry, isAllText);
    const wanted = toCamelCase(entry.name);
    let field = wanted;
    for (let suffix = 2; taken.has(field); suffix++) field = `${wanted}${suffix}`;
    taken.add(field);
    builders.add(builder);
    return `  ${property(field)}: ${callFor(entry, builder, ɵjson.valueAt(baseline, entry.name))},`;
  });
  const from = (name: string): string => `from ${literal(name)};`;
  return [
    '// Written by "liveconfig types". The types are inferred from the values, so review them.',
    ...(builders.size
      ? [`import { ${[...builders].sort().join(', ')} } ${from('ngx-liveconfig')}`]
      : []),
    ...(builders.has('jsonKey') ? [`import * as z ${from('zod/mini')} // npm install zod`] : []),
    '',
    'export const keys = {',
    ...fields,
    '};',
  ];
}
