import { ConfigContext } from '../model/config-context';
import { ConfigDetails } from '../model/config-status';
import { ConfigError, messageOf } from '../model/config-error';
import { freeze } from '../model/json-value';

declare const ngDevMode: unknown;

/** What every key builder accepts. */
export interface KeyOptions {
  /** `'immediate'` activates a fetched value past every policy and hold: use it for kill switches. */
  readonly activation?: 'immediate';
  /** What the key is for, as tools show it. */
  readonly description?: string;
  /** The heading under which tools list the key. */
  readonly group?: string;
  /**
   * The key's last day, such as `2030-01-31`. `liveconfig stale` lists it after that; apps ignore
   * it. A day without a time lasts until its end in UTC.
   */
  readonly expires?: string;
}

/** The builder that made a key. */
export type ConfigKeyType =
  | 'boolean'
  | 'number'
  | 'integer'
  | 'string'
  | 'enum'
  | 'url'
  | 'color'
  | 'date'
  | 'bytes'
  | 'list'
  | 'json'
  | 'custom';

/** A name in the config, or a path such as `api.url`, with a type and a default. */
export interface ConfigKey<T = unknown> extends KeyOptions {
  readonly name: string;
  readonly type: ConfigKeyType;
  readonly defaultValue: T;
  /** The values that an enum key accepts. */
  readonly choices?: readonly (string | number)[];
  /** Turns a raw value into the key's type, or throws an error that says what is wrong with it. */
  readonly decode: (raw: unknown) => T;
  /** Replaces a rollout by its present answer for a user, or by nothing while the user is not known. */
  readonly ɵforUser?: (
    raw: unknown,
    hasCome: (at: number) => boolean,
    name: string,
    id?: string,
  ) => unknown;
}

/** A value computed from other keys. */
export interface DerivedKey<T = unknown> {
  readonly inputs: readonly ReadableKey[];
  readonly defaultValue: T;
  /** For the client. It travels with the key, so that apps without derived keys do not pay for it. */
  readonly ɵresolve: (basis: DerivedBasis, previous?: Resolution) => Resolution;
}

/** A key's details, with what they were made from. */
export interface Resolution {
  readonly details: ConfigDetails<unknown>;
  /** The raw value that won, or a derived key's input values. */
  readonly raw?: unknown;
  /** True if the issue is that of an input, which reports it. */
  readonly isIssueInherited?: boolean;
}

/** What a derived key is computed from. */
export type DerivedBasis = [
  inputs: readonly ConfigDetails<unknown>[],
  context: ConfigContext & { readonly id: string },
];

/** Anything that can be read: a key or a derived key. */
export type ReadableKey<T = unknown> = ConfigKey<T> | DerivedKey<T>;

/** The type of a key's value. */
export type KeyValue<K extends ReadableKey> = K['defaultValue'];

/** A key whose default `D` is missing is optional: its value may be `undefined`. */
export type KeyWithDefault<T, D> = ConfigKey<undefined extends D ? T | undefined : T>;

export function createKey<T, D>(
  type: ConfigKeyType,
  name: string,
  defaultValue: unknown,
  options: (KeyOptions & Pick<ConfigKey, 'choices'>) | undefined,
  decode: (raw: unknown) => T,
  ɵforUser?: ConfigKey['ɵforUser'],
): KeyWithDefault<T, D> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) assertKey(type, name, defaultValue, decode);
  // An Angular build turns a spread into calls that copy property descriptors, which is slow.
  const key: ConfigKey = { type, name, decode, defaultValue: freeze(defaultValue), ɵforUser };
  return (options ? Object.assign({}, options, key) : key) as KeyWithDefault<T, D>;
}

function assertKey(
  type: ConfigKeyType,
  name: string,
  defaultValue: unknown,
  decode: (raw: unknown) => unknown,
): void {
  if (typeof name !== 'string' || !name) {
    throw new ConfigError('invalid-option', `Give ${type}Key() a name as its first argument.`);
  }
  // The app's own decoders and schemas may turn one shape into another, and their default is the result.
  if (defaultValue === undefined || type === 'json' || type === 'custom') return;
  try {
    decode(defaultValue);
  } catch (error) {
    throw new ConfigError(
      'invalid-option',
      `The default of "${name}" does not fit the key: ${messageOf(error)}. Change one or the other.`,
    );
  }
}

/** Ends a decoder by saying what it wanted. */
export function reject(expected: string): never {
  throw new Error(`expected ${expected}`);
}

export function assertWithin(value: number, min = -Infinity, max = Infinity, unit = ''): void {
  if (value < min) reject(`at least ${min}${unit}`);
  if (value > max) reject(`at most ${max}${unit}`);
}
