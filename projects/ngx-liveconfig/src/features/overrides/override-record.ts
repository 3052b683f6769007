import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';

/** The stored overrides. */
export interface OverrideRecord {
  readonly values: () => ConfigValues;
  /** `undefined` removes the name. */
  readonly set: (name: string, raw: unknown) => void;
  readonly clear: () => void;
}

/** `onLate` is called when slow storage answers. */
export function openOverrideRecord(engine: ɵEngine, onLate: () => void): OverrideRecord {
  let stored: ConfigValues = {};
  let values: ConfigValues = {};
  // A write may fail or be under way, so this launch's edits are laid over whatever is read.
  const edits = new Map<string, unknown>();
  let dropsStored = false;

  function combine(): void {
    if (dropsStored) for (const name of Object.keys(stored)) edits.set(name, edits.get(name));
    const entries = [...new Map([...Object.entries(stored), ...edits])];
    values = Object.freeze(Object.fromEntries(entries.filter(([, raw]) => raw !== undefined)));
  }

  /** Reads before each write, since another tab may have set overrides of its own. */
  function exchange(): void {
    const record = engine.openRecord('overrides', (data) => {
      stored = ɵjson.toSnapshot({ values: data as ConfigValues }).values;
    });
    const settle = (): void => {
      combine();
      dropsStored = false;
      if (edits.size) record.save(() => (combine(), values));
    };
    if (record.hasAnswered()) return settle();
    combine();
    void record.loaded.then(settle).then(() => onLate());
  }

  exchange();
  return {
    values: () => values,
    set(name, raw) {
      edits.set(name, raw);
      exchange();
    },
    clear() {
      for (const name of edits.keys()) edits.set(name, undefined);
      dropsStored = true;
      exchange();
    },
  };
}
