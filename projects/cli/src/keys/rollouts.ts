import { ɵjson, ɵshareOf } from 'ngx-liveconfig/internal';

const FLAG_FIELD = /^(enabled|rollout_percentage|description|[$_]?comment|notes?|owner|name)$/;

function fieldsIn(raw: unknown): string[] | undefined {
  const value: unknown = typeof raw === 'string' && /^\s*\{/.test(raw) ? JSON.parse(raw) : raw;
  return ɵjson.isRecord(value) ? Object.keys(value) : undefined;
}

/** A `booleanKey` reads any object with `enabled`, but one with settings of its own is data. */
export function isFlag(raw: unknown): boolean {
  if (ɵshareOf(raw) === undefined) return false;
  return fieldsIn(raw)?.every((field) => FLAG_FIELD.test(field)) ?? true;
}

export function hasPercentage(raw: unknown): boolean {
  return ɵshareOf(raw) !== undefined && !!fieldsIn(raw)?.includes('rollout_percentage');
}

/** Whether a value is `{ enabled, rollout_percentage }`, as data or as JSON text. */
export function isRollout(raw: unknown): boolean {
  return hasPercentage(raw) && isFlag(raw);
}
