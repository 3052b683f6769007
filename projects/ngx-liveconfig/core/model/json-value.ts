import { ConfigError } from './config-error';

/** Names and their raw values, as a backend sends them. */
export type ConfigValues = Readonly<Record<string, unknown>>;

const MAX_DEPTH = 64;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

export function isRecord(value: unknown): value is ConfigValues {
  return !!value && typeof value === 'object' && !Array.isArray(value);
}

/** Reads own properties only, so that `constructor` and `__proto__` are names like any other. */
export function own<T>(record: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? (record[name] ?? undefined) : undefined;
}

/** The value of a name, or else of a path such as `api.url`, which may lead through JSON text. */
export function valueAt(values: ConfigValues, name: string): unknown {
  if (Object.hasOwn(values, name)) return own(values, name);
  // The names on the way may have dots of their own.
  for (let dot = name.indexOf('.'); dot > 0; dot = name.indexOf('.', dot + 1)) {
    const parent = own(values, name.slice(0, dot));
    const path = name.slice(dot + 1);
    const found =
      typeof parent === 'string'
        ? valueInText(parent, path)
        : isPlain(parent)
          ? valueAt(parent, path)
          : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** A number that would print otherwise than it is written stays text, so that it loses no digit. */
function valueInText(json: string, path: string): unknown {
  const find = (text: string): unknown => {
    const parsed = toJsonValue(JSON.parse(text));
    return isPlain(parsed) ? valueAt(parsed, path) : undefined;
  };
  const quote = (token: string): string =>
    token[0] === '"' || String(+token) === token ? token : `"${token}"`;
  try {
    const found = find(json);
    return typeof found === 'number' ? find(json.replace(STRING_OR_NUMBER, quote)) : found;
  } catch {
    // Plain text has no parts.
    return undefined;
  }
}

function isPlain(value: unknown): value is ConfigValues {
  return (
    Array.isArray(value) ||
    (isRecord(value) && (Object.getPrototypeOf(value) ?? Object.prototype) === Object.prototype)
  );
}

/** Compares data by content. Instances of classes, dates and bytes aside, equal only themselves. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a instanceof Date && b instanceof Date) return +a === +b;
  if (a instanceof Uint8Array && b instanceof Uint8Array) {
    return a.length === b.length && a.every((byte, index) => byte === b[index]);
  }
  if (!isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const names = Object.keys(a);
  return (
    names.length === Object.keys(b).length &&
    names.every((name) => Object.hasOwn(b, name) && isEqual(a[name], b[name]))
  );
}

/** Freezes plain data in place. Instances of classes belong to the app and stay as they are. */
export function freeze<T>(value: T): T {
  if (typeof value !== 'object' || Object.isFrozen(value) || !isPlain(value)) return value;
  Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}

/** A frozen copy that reads the same before and after a trip through storage. */
export function toJsonValue(value: unknown, depth = 0): unknown {
  if (!value || typeof value !== 'object') {
    // JSON would turn these into null, which means "use the default" rather than "invalid".
    const isLossy = typeof value === 'number' ? !isFinite(value) : typeof value === 'bigint';
    return isLossy ? String(value) : (value ?? null);
  }
  if (value instanceof Date) return value.toJSON();
  if (depth >= MAX_DEPTH) {
    throw new ConfigError('limit-exceeded', `The config is nested over ${MAX_DEPTH} levels deep.`);
  }
  if (Array.isArray(value)) return Object.freeze(value.map((item) => toJsonValue(item, depth + 1)));
  // A spread keeps `__proto__` as an own property, so the assignment below cannot reach the setter.
  // It is a second pass over every name, so other objects go without.
  const copy: Record<string, unknown> = Object.hasOwn(value, '__proto__') ? { ...value } : {};
  for (const name of Object.keys(value))
    copy[name] = toJsonValue((value as ConfigValues)[name], depth + 1);
  return Object.freeze(copy);
}

/** Tells two values apart across launches without storing them. It is no secure hash. */
export function hashJson(value: unknown): number {
  let hash = 0;
  for (const char of JSON.stringify(value))
    hash = Math.imul(hash ^ char.charCodeAt(0), 16777619) + 1;
  return hash;
}
