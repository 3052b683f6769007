import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { followEnvironment } from '../environment-record';

/** The stored overrides. */
export interface OverrideRecord {
  readonly values: () => ConfigValues;
  /** `undefined` removes the name. */
  readonly set: (name: string, raw: unknown) => void;
  readonly clear: () => void;
}

/** `onLate` is called when slow storage answers. */
export function openOverrideRecord(engine: ɵEngine, onLate: () => void): OverrideRecord {
  const record = followEnvironment<ConfigValues>(engine, {
    name: 'overrides',
    empty: Object.freeze({}),
    read: (data) => ɵjson.toSnapshot({ values: data as ConfigValues }).values,
    onLate,
  });
  return {
    values: () => record().value(),
    set: (name, raw) => record().edit((values) => ({ ...values, [name]: raw })),
    clear: () => record().edit(() => ({})),
  };
}
