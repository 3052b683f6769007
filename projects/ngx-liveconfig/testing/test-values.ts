import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵkeys } from 'ngx-liveconfig/internal';

/**
 * Pairs of a key and a value of its type. `undefined` takes the name out of the config. A name in
 * place of the key takes any raw value, a bad one too.
 */
export type TestValues<T extends readonly unknown[]> = {
  readonly [I in keyof T]: readonly [
    key: ConfigKey<T[I]> | string,
    value: NoInfer<T[I]> | undefined,
  ];
};

/** Throws if a key refuses its value, so that no test passes on a default by mistake. */
export function toEntries(values: TestValues<readonly unknown[]>): [string, unknown][] {
  return values.map(([key, value]) =>
    typeof key === 'string'
      ? [key, value]
      : [key.name, value === undefined ? undefined : ɵkeys.toRaw(key, value)],
  );
}
