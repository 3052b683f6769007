import {
  ConfigError,
  ConfigSnapshot,
  ConfigValues,
  ExperimentAssignment,
  SourceSnapshot,
} from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';

/** How an OFREP service came to a flag's value. A snapshot lists these by key, as `meta.flags`. */
export interface OfrepFlag {
  readonly key: string;
  /** Such as `STATIC`, `TARGETING_MATCH` or `SPLIT`. Services add their own. */
  readonly reason?: string;
  readonly variant?: string;
  readonly metadata?: ConfigValues;
}

/** The answer to a bulk evaluation. */
export interface Evaluation {
  readonly snapshot: SourceSnapshot;
  /** A sentence for each flag that failed. */
  readonly failures: readonly string[];
  /** Kept apart from the snapshot, which is stored. */
  readonly eventStreams: unknown;
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

function recordOf(value: unknown): ConfigValues {
  return ɵjson.isRecord(value) ? value : {};
}

function readFlag(key: string, entry: ConfigValues): OfrepFlag {
  const reason = textOf(entry['reason']);
  const variant = textOf(entry['variant']);
  const { metadata } = entry;
  return {
    key,
    ...(reason && { reason }),
    ...(variant && { variant }),
    ...(ɵjson.isRecord(metadata) && { metadata }),
  };
}

/** Whether an entry leaves the value to the app, in one of the ways that the protocol lacks. */
function meansDefault({ value, variant, reason, errorCode }: ConfigValues): boolean {
  // Some releases of flagd say this of a flag that has no default variant.
  if (errorCode) return errorCode === 'FLAG_NOT_FOUND';
  // Flipt's value is the variant's name, which is empty if the user gets none. It never says STATIC.
  return value === '' && variant === '' && reason !== 'STATIC' && reason !== 'ERROR';
}

/** A flag that failed keeps what it has in `held`, the last snapshot for the same context. */
export function readEvaluation(
  body: unknown,
  held: ConfigSnapshot | undefined,
  isExperiment: (flag: OfrepFlag) => boolean,
): Evaluation {
  const { flags: entries, metadata, eventStreams } = recordOf(body);
  if (!Array.isArray(entries)) {
    throw new ConfigError('invalid-payload', 'The OFREP answer has no list of "flags".');
  }
  const values = new Map<string, unknown>();
  const flags = new Map<string, OfrepFlag>();
  const experiments = new Map<string, ExperimentAssignment>();
  const failures: string[] = [];

  for (let entry of entries.map(recordOf)) {
    const { key, errorCode } = entry;
    if (typeof key !== 'string') {
      throw new ConfigError('invalid-payload', 'A flag in the OFREP answer has no "key".');
    }
    if (meansDefault(entry)) {
      entry = { ...entry, value: undefined, variant: undefined };
    } else if (errorCode || entry['reason'] === 'ERROR') {
      // `errorDetails` is left out, as it may quote the request.
      const code = textOf(errorCode)?.slice(0, 80) || 'GENERAL';
      failures.push(`The OFREP service could not evaluate "${key}" (${code}).`);
      const last = ɵjson.own(recordOf(held?.meta?.['flags']), key);
      entry = { ...recordOf(last), value: ɵjson.own(held?.values ?? {}, key) };
    }
    const flag = readFlag(key, entry);
    flags.set(key, flag);
    if (entry['value'] !== undefined) values.set(key, entry['value']);
    if (flag.variant && isExperiment(flag)) {
      experiments.set(key, { variant: flag.variant, names: [key] });
    }
  }

  const snapshot: SourceSnapshot = {
    values: Object.fromEntries(values),
    version: textOf(recordOf(metadata)['version']),
    meta: {
      flags: Object.fromEntries(flags),
      experiments: Object.fromEntries(experiments),
      metadata: recordOf(metadata),
    },
  };
  return { snapshot, failures, eventStreams };
}
