import { resolveKey } from './resolve-key';
import { ConfigError } from '../model/config-error';
import { toJsonValue } from '../model/json-value';
import { ConfigKey } from './config-key';
import { BytesKeyOptions } from './format-keys';

/** A value of the app's own as a backend would send it. Throws if the key refuses that. */
export function toRaw(key: ConfigKey, value: unknown): unknown {
  const raw = !(value instanceof Uint8Array)
    ? toJsonValue(value)
    : (key as BytesKeyOptions).encoding === 'utf-8'
      ? new TextDecoder().decode(value)
      : btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join(''));
  if (raw === null) throw new ConfigError('invalid-value', `"${key.name}" cannot be ${value}.`);
  const { issue } = resolveKey(key, [['override', raw]]).details;
  if (issue) throw issue;
  return raw;
}
