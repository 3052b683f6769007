import { freeze } from '../json/json-value';
import { DerivedKey, KeyValue, ReadableKey } from './config-key';

/** A key that is on or off. An optional one without a value counts as off. */
export type FlagKey = ReadableKey<boolean | undefined>;

function derive<T>(
  inputs: readonly ReadableKey[],
  combine: (values: readonly unknown[]) => T,
): DerivedKey<T> {
  return { inputs, combine, defaultValue: freeze(combine(inputs.map((key) => key.defaultValue))) };
}

/**
 * Maps several keys to one value, which changes once when they change together.
 * If `map` throws, the value is that for the keys' defaults and `details` says why.
 */
export function derivedKey<K extends Readonly<Record<string, ReadableKey>>, T>(
  keys: K,
  map: (values: { readonly [N in keyof K]: KeyValue<K[N]> }) => T,
): DerivedKey<T> {
  const names = Object.keys(keys);
  return derive(Object.values(keys), (values) =>
    map(
      Object.fromEntries(names.map((name, index) => [name, values[index]])) as Parameters<
        typeof map
      >[0],
    ),
  );
}

/** On while every one of the flags is on. */
export function allOf(...flags: readonly FlagKey[]): DerivedKey<boolean> {
  return derive(flags, (values) => values.every(Boolean));
}

/** On while at least one of the flags is on. */
export function anyOf(...flags: readonly FlagKey[]): DerivedKey<boolean> {
  return derive(flags, (values) => values.some(Boolean));
}

/** On while the flag is off. */
export function not(flag: FlagKey): DerivedKey<boolean> {
  return derive([flag], ([value]) => !value);
}
