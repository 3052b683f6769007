import { settle } from './resolve-key';
import { ConfigError, messageOf } from '../model/config-error';
import { freeze, isEqual } from '../model/json-value';
import { DerivedBasis, DerivedKey, KeyValue, ReadableKey, Resolution } from './config-key';

/** A key that is on or off. An optional one without a value counts as off. */
export type FlagKey = ReadableKey<boolean | undefined>;

/** With `usesContext`, `combine` gets the context after the values, except for the default. */
export function derive<T>(
  inputs: readonly ReadableKey[],
  combine: (values: readonly unknown[]) => T,
  usesContext = false,
): DerivedKey<T> {
  const defaultValue = freeze(combine(inputs.map((key) => key.defaultValue)));

  function resolve([details, context]: DerivedBasis, previous?: Resolution): Resolution {
    const values = details.map((input) => input.value);
    if (usesContext) values.push(context);
    const sources = ['override', 'remote'] as const;
    const source =
      sources.find((layer) => details.some((input) => input.source === layer)) ?? 'default';
    const issue = details.find((input) => input.issue)?.issue;
    try {
      const value =
        previous && isEqual(previous.raw, values) ? previous.details.value : combine(values);
      return { ...settle({ value, source, issue }, values, previous), isIssueInherited: true };
    } catch (cause) {
      const message = `A derived key cannot be computed: ${messageOf(cause)}.`;
      const error = new ConfigError('invalid-value', message, { cause });
      return settle({ value: defaultValue, source: 'default', issue: error }, undefined, previous);
    }
  }

  return { inputs, defaultValue, ɵresolve: resolve };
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
