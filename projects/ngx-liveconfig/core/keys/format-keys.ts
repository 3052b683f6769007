import { assertWithin, createKey, KeyOptions, KeyWithDefault, reject } from './config-key';
import { LengthKeyOptions, toText } from './primitive-keys';

/** Options of {@link urlKey}. */
export interface UrlKeyOptions extends KeyOptions {
  /** Schemes to accept, without the colon. Default: `https` and `http`. */
  readonly schemes?: readonly string[];
}

/** Options of {@link dateKey}. Both bounds are inclusive. */
export interface DateKeyOptions extends KeyOptions {
  readonly min?: Date;
  readonly max?: Date;
}

/** Options of {@link bytesKey}. */
export interface BytesKeyOptions extends LengthKeyOptions {
  /** How the text holds the bytes. Default: `'base64'`, in either alphabet. */
  readonly encoding?: 'base64' | 'utf-8';
}

function trimmed(raw: unknown): string {
  return typeof raw === 'string' ? raw.trim() : '';
}

/** The scheme as a browser reads it, which ignores case and some control characters. */
export function schemeOf(url: string): string | undefined {
  try {
    return new URL(url).protocol.slice(0, -1);
  } catch {
    return undefined;
  }
}

export function runsCode(scheme: string): boolean {
  return /^(javascript|vbscript|data|blob)$/.test(scheme);
}

/**
 * An absolute URL, or a path on the app's own origin that starts with `/`.
 * Schemes that can run code are refused whatever `schemes` says.
 */
export function urlKey<D extends string | undefined = undefined>(
  name: string,
  defaultValue?: D,
  options?: UrlKeyOptions,
): KeyWithDefault<string, D> {
  const schemes = options?.schemes ?? ['https', 'http'];
  return createKey<string, D>('url', name, defaultValue, options, (raw) => {
    const url = trimmed(raw);
    const scheme = schemeOf(url);
    // Browsers read `//host` and `/\host` as another origin.
    const isValid = scheme
      ? schemes.includes(scheme) && !runsCode(scheme)
      : /^\/(?![/\\\s])/.test(url);
    return isValid ? url : reject(`a path or a URL with the scheme ${schemes.join(' or ')}`);
  });
}

const HEX_COLOR = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;

function isColorFunction(text: string): boolean {
  const match = /^(rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))\(([^()]*)\)$/i.exec(text);
  const parts = match?.[2].trim().split(/[\s,/]+/) ?? [];
  return (
    (parts.length === 3 || parts.length === 4) &&
    parts.every((part) => /^([+-]?(\d+(\.\d+)?|\.\d+)(%|deg|g?rad|turn)?|none)$/i.test(part))
  );
}

/** A CSS colour in hex (`#RGB` to `#RRGGBBAA`) or as `rgb()`, `hsl()`, `oklch()` and their kin. */
export function colorKey<D extends string | undefined = undefined>(
  name: string,
  defaultValue?: D,
  options?: KeyOptions,
): KeyWithDefault<string, D> {
  return createKey<string, D>('color', name, defaultValue, options, (raw) => {
    const color = trimmed(raw);
    return HEX_COLOR.test(color) || isColorFunction(color)
      ? color
      : reject('a colour such as #0a7d55 or rgb(10 125 85)');
  });
}

const ISO_DATE =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Epoch milliseconds for ISO 8601 text or a count of milliseconds, else `NaN`. */
export function toTime(raw: unknown): number {
  if (typeof raw === 'number' || raw instanceof Date || /^-?\d{9,}$/.test(trimmed(raw))) {
    return +new Date(Number(raw));
  }
  const [, day, time = '00:00', zone = 'Z'] = ISO_DATE.exec(trimmed(raw)) ?? [];
  // Engines roll 30 February over into March.
  if (!day || !new Date(day).toJSON()?.startsWith(day)) return NaN;
  const offset = /z/i.test(zone) ? 'Z' : `${zone.slice(0, 3)}:${zone.slice(3).slice(-2) || '00'}`;
  return Date.parse(`${day}T${time}${offset}`);
}

// Freezing a date does not stop its setters, and every reader shares the one instance.
function readOnlyDate(time: number): Date {
  const date = new Date(time);
  const refuse = (): never => {
    throw new TypeError('Config values are read-only. Copy the date to change it.');
  };
  for (const method of Object.getOwnPropertyNames(Date.prototype)) {
    if (method.startsWith('set')) Object.defineProperty(date, method, { value: refuse });
  }
  return date;
}

/** A moment, from ISO 8601 text or epoch milliseconds. Text without a zone is UTC on every device. */
export function dateKey<D extends Date | undefined = undefined>(
  name: string,
  defaultValue?: D,
  options?: DateKeyOptions,
): KeyWithDefault<Date, D> {
  const { min, max } = options ?? {};
  return createKey<Date, D>(
    'date',
    name,
    defaultValue && readOnlyDate(+defaultValue),
    options,
    (raw) => {
      const time = toTime(raw);
      if (isNaN(time)) reject('a date such as 2030-01-31T09:00:00Z');
      if (min && time < +min) reject(`${min.toJSON()} or later`);
      if (max && time > +max) reject(`${max.toJSON()} or earlier`);
      return readOnlyDate(time);
    },
  );
}

function fromBase64(text: string): Uint8Array {
  try {
    const binary = atob(text.replace(/-/g, '+').replace(/_/g, '/'));
    return Uint8Array.from(binary, (char) => char.charCodeAt(0));
  } catch {
    return reject('base64 text');
  }
}

/** Bytes, from base64 text or from the text's own UTF-8. */
export function bytesKey<D extends Uint8Array | undefined = undefined>(
  name: string,
  defaultValue?: D,
  options?: BytesKeyOptions,
): KeyWithDefault<Readonly<Uint8Array>, D> {
  const fromText = (text: string): Uint8Array =>
    options?.encoding === 'utf-8' ? new TextEncoder().encode(text) : fromBase64(text);
  return createKey<Uint8Array, D>('bytes', name, defaultValue, options, (raw) => {
    const bytes = raw instanceof Uint8Array ? raw : fromText(toText(raw));
    assertWithin(bytes.length, options?.minLength, options?.maxLength, ' bytes');
    return bytes;
  });
}

/** A list of texts, from a JSON array, that array as text, or comma-separated text. */
export function listKey<D extends readonly string[] | undefined = undefined>(
  name: string,
  defaultValue?: D,
  options?: LengthKeyOptions,
): KeyWithDefault<readonly string[], D> {
  return createKey<readonly string[], D>('list', name, defaultValue, options, (raw) => {
    const items: unknown = /^[[{]/.test(trimmed(raw))
      ? JSON.parse(trimmed(raw))
      : typeof raw === 'object'
        ? raw
        : String(raw).split(',').map(trimmed).filter(Boolean);
    if (!Array.isArray(items)) reject('a list');
    assertWithin(items.length, options?.minLength, options?.maxLength, ' items');
    return items.map(toText);
  });
}
