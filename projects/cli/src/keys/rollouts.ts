import { DerivedKey } from 'ngx-liveconfig/core';
import { ɵjson, ɵshareOf } from 'ngx-liveconfig/internal';
import { readPlainJson } from '../input/read-json';

const FLAG_FIELD = /^(enabled|rollout_percentage|ramp|description|[$_]?comment|notes?|owner|name)$/;

const isObjectText = (raw: unknown): raw is string => typeof raw === 'string' && /^\s*\{/.test(raw);

/** Whether a value is an object, or a text that starts like one. */
export const mayBeObject = (raw: unknown): boolean => ɵjson.isRecord(raw) || isObjectText(raw);

function fieldsIn(raw: unknown): string[] | undefined {
  const value: unknown = isObjectText(raw) ? JSON.parse(raw) : raw;
  return ɵjson.isRecord(value) ? Object.keys(value) : undefined;
}

/** A `booleanKey` reads any object with `enabled`, but one with settings of its own is data. */
export function isFlag(raw: unknown): boolean {
  if (ɵshareOf(raw) === undefined) return false;
  return fieldsIn(raw)?.every((field) => FLAG_FIELD.test(field)) ?? true;
}

export function hasPercentage(raw: unknown): boolean {
  // Reading a share is slow where it fails, so what cannot have the field is turned away first.
  const mayHave = ɵjson.isRecord(raw) ? 'rollout_percentage' in raw : isObjectText(raw);
  return mayHave && ɵshareOf(raw) !== undefined && !!fieldsIn(raw)?.includes('rollout_percentage');
}

/** Whether a value is `{ enabled, rollout_percentage }`, as data or as JSON text. */
export function isRollout(raw: unknown): boolean {
  return hasPercentage(raw) && isFlag(raw);
}

/** Whether a value looks like a flag with a ramp, be it well formed or not. */
export function isMeantAsRamp(raw: unknown): boolean {
  const value = isObjectText(raw) && raw.includes('"ramp"') ? readPlainJson(raw)?.body : raw;
  if (!ɵjson.isRecord(value) || !('enabled' in value && 'ramp' in value)) return false;
  const isStep = (step: unknown): boolean => ɵjson.isRecord(step) && 'percentage' in step;
  return 'rollout_percentage' in value || [value['ramp']].flat().some(isStep);
}

/** Whether a value is a rollout, or an object with one at any depth. */
export function holdsRollout(raw: unknown): boolean {
  return isRollout(raw) || (ɵjson.isRecord(raw) && Object.values(raw).some(holdsRollout));
}

/** `rolloutKey` derives a flag from a key that reads the percentage. */
export function isRolloutKey({ inputs, defaultValue }: DerivedKey): boolean {
  const [input] = inputs;
  if (inputs.length !== 1 || 'inputs' in input || typeof defaultValue !== 'boolean') return false;
  try {
    return input.decode({ enabled: true, rollout_percentage: 37 }) === 37;
  } catch {
    return false;
  }
}
