import {
  ConfigError,
  ConfigValues,
  ExperimentAssignment,
  SourceSnapshot,
} from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';

/** The `meta.unleash` of a snapshot, by which a stored one is known to be Unleash's. */
export const FORMAT = 1;

function fieldsOf(value: unknown): ConfigValues {
  return ɵjson.isRecord(value) ? value : {};
}

/**
 * The flags that are on. Each has its variant's payload, else its variant's name, else `true`.
 * Unleash allows no colon in a flag's name, so `NAME:variant` and `NAME:payload` hide no flag.
 */
export function readToggles(body: unknown): SourceSnapshot {
  const { toggles } = fieldsOf(body);
  if (!Array.isArray(toggles)) {
    const message = 'The answer has no list of "toggles". Is the URL that of the frontend API?';
    throw new ConfigError('invalid-payload', message);
  }
  const values = new Map<string, unknown>();
  const experiments = new Map<string, ExperimentAssignment>();

  for (const { name, enabled, variant: given, impressionData } of toggles.map(fieldsOf)) {
    // Skipping the entry would turn its flag off.
    if (typeof name !== 'string' || typeof enabled !== 'boolean') {
      throw new ConfigError('invalid-payload', 'A flag of Unleash lacks "name" or "enabled".');
    }
    if (!enabled) continue;
    const { name: variant, enabled: hasVariant, payload } = fieldsOf(given);
    if (!hasVariant || typeof variant !== 'string') {
      values.set(name, true);
      continue;
    }
    // A payload of any type comes as text, which keys decode.
    const { value } = fieldsOf(payload);
    const names = [name, `${name}:variant`, `${name}:payload`];
    values.set(name, value ?? variant).set(names[1], variant);
    if (value !== undefined) values.set(names[2], value);
    if (impressionData) experiments.set(name, { variant, names });
  }
  return {
    values: Object.fromEntries(values),
    meta: { unleash: FORMAT, experiments: Object.fromEntries(experiments) },
  };
}
