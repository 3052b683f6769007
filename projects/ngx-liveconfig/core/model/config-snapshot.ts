import { ConfigError } from './config-error';
import { ConfigValues, isRecord, toJsonValue } from './json-value';
import { SourceSnapshot } from './config-source';

const MAX_BYTES = 16 * 1024 * 1024;
const MAX_KEYS = 50_000;

/** The content of one layer. It is frozen. */
export interface ConfigSnapshot {
  /** Raw values by name. Empty until there are any. */
  readonly values: ConfigValues;
  /** The source's label for this content, if it gave one. */
  readonly version?: string;
  /** What the source said about this content beside the values. */
  readonly meta?: ConfigValues;
  /** When this content first arrived, in epoch milliseconds. */
  readonly receivedAt?: number;
}

export function assertPayloadSize(size: number): void {
  if (size > MAX_BYTES) throw new ConfigError('limit-exceeded', 'The config is over 16 MiB.');
}

/** Checks what came from a source or from storage, and makes a frozen copy of it. */
export function toSnapshot(input: SourceSnapshot | undefined, receivedAt?: number): ConfigSnapshot {
  const { values, version, meta } = input ?? {};
  if (!isRecord(values)) {
    const isList = Array.isArray(values);
    const found = isList ? 'an array' : values ? `a ${typeof values}` : 'missing';
    const cure = isList ? ' For a list of flags, use { pick: flagList }.' : '';
    throw new ConfigError('invalid-payload', `The config is ${found}, not an object.${cure}`);
  }
  if (Object.keys(values).length > MAX_KEYS) {
    throw new ConfigError('limit-exceeded', 'The config has over 50,000 keys.');
  }
  return Object.freeze({
    values: toJsonValue(values) as ConfigValues,
    version: version?.toString(),
    meta: meta && (toJsonValue(meta) as ConfigValues),
    receivedAt: Number.isFinite(receivedAt) ? receivedAt : undefined,
  });
}
