import { ConfigValues } from 'ngx-liveconfig/core';
import { appReader } from '../input/app-reader';
import { ConfigKind, valueAt } from '../input/read-config';
import { JsonContent } from '../input/read-json';
import { Path } from '../input/source-text';
import { writeJson } from '../input/write-json';

/** A config that is being edited. Its numbers keep the digits that they were written with. */
export interface Content extends JsonContent {
  readonly kind: ConfigKind;
}

export const toPart = (value: unknown): JsonContent => ({ body: value, written: value });

export function partAt({ body, written }: JsonContent, path: Path): JsonContent | undefined {
  const part = valueAt(body, path);
  return part === undefined ? undefined : { body: part, written: valueAt(written, path) };
}

// Not immer, which refuses the name `__proto__`.
function replace(root: unknown, [step, ...rest]: Path, value: unknown): unknown {
  if (step === undefined) return value;
  const old = valueAt(root, [step]);
  // A field that is `null` has no value, but is there to be removed.
  const isThere = !!root && typeof root === 'object' && Object.hasOwn(root, step);
  if (value === undefined && (rest.length ? old === undefined : !isThere)) return root;
  const part = replace(old, rest, value);
  if (Array.isArray(root)) {
    const items = part === undefined ? [] : [part];
    return [...root.slice(0, +step), ...items, ...root.slice(+step + 1)];
  }
  const fields = { ...(typeof root === 'object' ? (root as ConfigValues) : {}), [step]: part };
  if (part === undefined) delete fields[step];
  return fields;
}

/** A copy with one part replaced, or without it. All else stays, known to us or not. */
export function withPart<T extends JsonContent>(
  whole: T,
  path: Path,
  part: JsonContent | undefined,
): T {
  const body = replace(whole.body, path, part?.body);
  const isPlain = whole.body === whole.written && part?.body === part?.written;
  return { ...whole, body, written: isPlain ? body : replace(whole.written, path, part?.written) };
}

/** A copy with fields set, and those that are `undefined` removed. */
export function withFields<T extends JsonContent>(whole: T, fields: ConfigValues): T {
  return Object.entries(fields).reduce(
    (edited, [name, value]) =>
      withPart(edited, [name], value === undefined ? undefined : toPart(value)),
    whole,
  );
}

/** The data in a JSON text, or what is wrong with the text. */
export function parseText(text: string): JsonContent | { readonly message: string } {
  const read = appReader.readLoosely(`{"value":${text}\n}`);
  if (!('body' in read)) return read;
  const whole = { body: read.body, written: read.written ?? read.body };
  const isOneValue = Object.keys(read.body as object).length === 1;
  if (!isOneValue) return { message: 'It is more than one value.' };
  return partAt(whole, ['value']) ?? toPart(null);
}

/** A part that is an object or a list, also if it is kept as JSON text. */
export function openPart(part: JsonContent | undefined): JsonContent | undefined {
  const isJsonText = typeof part?.body === 'string' && /^\s*[[{]/.test(part.body);
  const data = isJsonText ? parseText(part.body) : part;
  return data && 'body' in data && data.body && typeof data.body === 'object' ? data : undefined;
}

/** A part as a template holds it. */
export function toText(part: JsonContent): string {
  return typeof part.body === 'string' ? part.body : writeJson(part);
}

/** Puts an edited object back in the form that {@link openPart} found it in. */
export function closePart(edited: JsonContent, original: JsonContent | undefined): JsonContent {
  return typeof original?.body === 'string' ? toPart(toText(edited)) : edited;
}
