import { ConfigError, messageOf } from '../model/config-error';
import { freeze, isEqual } from '../model/json-value';
import { ConfigKey, Resolution } from './config-key';
import { ConfigDetails } from '../model/config-status';

/** A raw value that a key could take, and its layer. */
export type Candidate = readonly [source: ConfigDetails<unknown>['source'], raw: unknown];

export function settle(
  { value, source, issue }: ConfigDetails<unknown>,
  raw: unknown,
  previous?: Resolution,
): Resolution {
  // An equal value keeps its identity, so that nothing downstream takes it for a change.
  if (previous && isEqual(previous.details.value, value)) value = previous.details.value;
  freeze(value);
  return { raw, details: Object.freeze(issue ? { value, source, issue } : { value, source }) };
}

/** The first candidate that the key accepts, else its default. */
export function resolveKey(
  key: ConfigKey,
  candidates: readonly Candidate[],
  previous?: Resolution,
): Resolution {
  let issue: ConfigError | undefined;
  for (const [source, raw] of candidates) {
    if (raw === undefined) continue;
    try {
      const value =
        previous && isEqual(previous.raw, raw) ? previous.details.value : key.decode(raw);
      return settle({ value, source, issue }, raw, previous);
    } catch (cause) {
      issue ??= new ConfigError(
        'invalid-value',
        `"${key.name}" cannot be ${JSON.stringify(raw)?.slice(0, 80)}: ${messageOf(cause)}.`,
        { cause },
      );
    }
  }
  return settle({ value: key.defaultValue, source: 'default', issue }, undefined, previous);
}
