import { ɵjson } from 'ngx-liveconfig/internal';

const MAX_CODE_LENGTH = 200;
const MAX_PARAM_LENGTH = 200;
const MAX_PARAMS = 50;

export const GENERIC = 'generic';

/** What an error says about itself, cut to size. */
export interface ErrorFacts {
  /** Best first, and empty for the generic code. The first that a catalogue knows is the code. */
  readonly codes: readonly string[];
  readonly params: ReadonlyMap<string, string>;
  readonly serverText?: string;
  readonly status?: number;
}

/** A field of anything that can be thrown, even of an object whose getters throw. */
export function field(value: unknown, name: string): unknown {
  try {
    return (value as Record<string, unknown> | undefined)?.[name];
  } catch {
    return undefined;
  }
}

export function isText(value: unknown): value is string {
  return typeof value === 'string' && !!value.trim();
}

export function cut(text: string, length: number): string {
  // The second step drops half of an emoji.
  return text.length > length ? `${text.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…` : text;
}

/** A code that is too long is dropped, because a part of it might match another's message. */
export function toCodes(...values: unknown[]): string[] {
  return values
    .map((value) => (typeof value === 'number' ? String(value) : value))
    .filter(isText)
    .map((code) => code.trim())
    .filter((code) => code.length <= MAX_CODE_LENGTH);
}

/** The plain values in some records. An earlier record wins. */
export function toParams(...records: unknown[]): ReadonlyMap<string, string> {
  const params = new Map<string, string>();
  for (const record of records.filter(ɵjson.isRecord)) {
    for (const name of Object.keys(record).slice(0, MAX_PARAMS)) {
      const value = field(record, name);
      if (!params.has(name) && ['string', 'number', 'boolean'].includes(typeof value))
        params.set(name, cut(String(value), MAX_PARAM_LENGTH));
    }
  }
  return params;
}
