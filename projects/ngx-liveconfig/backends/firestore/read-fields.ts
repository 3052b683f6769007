import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';

// Past the client's own limit, which then refuses the config, and well short of the stack's.
const MAX_DEPTH = 100;

function readValue(wrapped: unknown, depth: number): unknown {
  if (!ɵjson.isRecord(wrapped) || depth > MAX_DEPTH) return wrapped;
  const [type, value] = Object.entries(wrapped)[0] ?? [];
  // Google's JSON leaves out whatever is empty or zero.
  const {
    values = [],
    fields = {},
    latitude = 0,
    longitude = 0,
  } = ɵjson.isRecord(value) ? value : {};
  switch (type) {
    case 'nullValue':
      return null;
    case 'booleanValue':
    case 'stringValue':
    case 'doubleValue':
    case 'timestampValue':
    case 'bytesValue':
    case 'referenceValue':
      return value;
    case 'integerValue':
      // An int64 that a number would round stays text.
      return typeof value === 'string' &&
        /^-?\d+$/.test(value) &&
        Number.isSafeInteger(Number(value))
        ? Number(value)
        : value;
    case 'geoPointValue':
      return { latitude, longitude };
    case 'arrayValue':
      return Array.isArray(values) ? values.map((item) => readValue(item, depth + 1)) : wrapped;
    case 'mapValue':
      return ɵjson.isRecord(fields) ? readFields(fields, depth + 1) : wrapped;
    default:
      // Its key will refuse it and say so, while the other fields apply.
      return wrapped;
  }
}

/** Turns the typed fields of a Firestore document into plain JSON. */
export function readFields(fields: ConfigValues, depth = 0): ConfigValues {
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, readValue(value, depth)]),
  );
}
