import { assertWithin, createKey, KeyOptions, KeyWithDefault, reject } from './config-key';
import { HasCome, percentileOf, toShare } from './rollout';

/** Options of a number key. Both bounds are inclusive. */
export interface NumberKeyOptions extends KeyOptions {
  readonly min?: number;
  readonly max?: number;
}

/** Options of a key whose value has a length. Both bounds are inclusive. */
export interface LengthKeyOptions extends KeyOptions {
  readonly minLength?: number;
  readonly maxLength?: number;
}

/** Text, or the text that a number or boolean was typed as. */
export function toText(raw: unknown): string {
  return typeof raw === 'object' ? reject('text') : String(raw);
}

function toNumber(raw: unknown): number {
  const isDecimal =
    typeof raw === 'string' && /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(raw.trim());
  return isDecimal || typeof raw === 'number' ? +raw : NaN;
}

/**
 * A flag. Reads `true/false`, `1/0`, `yes/no`, `y/n`, `on/off` and `t/f`, trimmed, in any case, and
 * `{ "enabled": true, "rollout_percentage": 25 }` for a share of users, which a `ramp` can grow.
 * The share is the largest of `rollout_percentage` and the steps whose time has come.
 */
export function booleanKey<D extends boolean | undefined = undefined>(
  name: string,
  defaultValue?: D,
  options?: KeyOptions,
): KeyWithDefault<boolean, D> {
  return createKey<boolean, D>(
    'boolean',
    name,
    defaultValue,
    options,
    isForEveryone,
    decideForUser,
  );
}

function isForEveryone(raw: unknown): boolean {
  return toShare(raw) === 100;
}

function decideForUser(raw: unknown, hasCome: HasCome, name: string, id?: string): unknown {
  try {
    const share = toShare(raw, hasCome);
    if (share % 100) return id ? percentileOf(name, id) < share : undefined;
    // `decode` knows no time, so it cannot tell that a ramp has reached everyone.
    return share > toShare(raw) || raw;
  } catch {
    // `decode` says what is wrong.
    return raw;
  }
}

/** A finite number. Reads a JSON number or decimal text. */
export function numberKey<D extends number | undefined = undefined>(
  name: string,
  defaultValue?: D,
  options?: NumberKeyOptions,
): KeyWithDefault<number, D> {
  return createKey<number, D>('number', name, defaultValue, options, (raw) => {
    const value = toNumber(raw);
    if (!isFinite(value)) reject('a number');
    const [digits] = /^\d{16,}$/.exec(String(raw).replace(/^[\s+0-]+|\s+$/g, '')) ?? [];
    if (digits && Math.abs(value).toLocaleString('en', { useGrouping: false }) !== digits)
      reject('a number that keeps its digits; read a long id with stringKey()');
    assertWithin(value, options?.min, options?.max);
    return value;
  });
}

/** A whole number that JavaScript holds exactly. */
export function integerKey<D extends number | undefined = undefined>(
  name: string,
  defaultValue?: D,
  options?: NumberKeyOptions,
): KeyWithDefault<number, D> {
  return createKey<number, D>('integer', name, defaultValue, options, (raw) => {
    const value = toNumber(raw);
    if (!Number.isSafeInteger(value)) reject('a whole number');
    assertWithin(value, options?.min, options?.max);
    return value;
  });
}

/** Text, kept as it is. A JSON number or boolean reads as its text. */
export function stringKey<D extends string | undefined = undefined>(
  name: string,
  defaultValue?: D,
  options?: LengthKeyOptions,
): KeyWithDefault<string, D> {
  return createKey<string, D>('string', name, defaultValue, options, (raw) => {
    const value = toText(raw);
    assertWithin(value.length, options?.minLength, options?.maxLength, ' characters');
    return value;
  });
}

/** One of a list of texts or numbers. Spaces around a value are ignored; case is not. */
export function enumKey<
  const T extends string | number,
  D extends NoInfer<T> | undefined = undefined,
>(
  name: string,
  choices: readonly T[],
  defaultValue?: D,
  options?: KeyOptions,
): KeyWithDefault<T, D> {
  return createKey<T, D>('enum', name, defaultValue, { ...options, choices }, (raw) => {
    const text = typeof raw === 'object' ? undefined : String(raw).trim();
    return (
      choices.find((choice) => choice === raw) ??
      choices.find((choice) => choice === (typeof choice === 'number' ? toNumber(raw) : text)) ??
      reject(`one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`)
    );
  });
}
