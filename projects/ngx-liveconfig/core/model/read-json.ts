import type { Readable } from '../diagnosis/read-loosely';
import { ConfigError, messageOf } from './config-error';

// A number that JavaScript may print otherwise than it is written.
const ODD_NUMBER = /[:,[]\s*-?\d([\d.]{15,}|\d*\.\d*0|[\d.]*e[+-]?\d+)\s*[,}\]]/i;

/** Reads unclean files and words what is wrong. Apps load it only when something looks wrong. */
export function loadDiagnosis(): Promise<typeof import('../diagnosis')> {
  return import('../diagnosis');
}

function notJson(cause: unknown): ConfigError {
  return new ConfigError('invalid-json', `The config is not valid JSON: ${messageOf(cause)}.`);
}

/** Parses plain JSON, as a text inside a config may hold it. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (cause) {
    throw notJson(cause);
  }
}

/** Reads a config file, or rejects with a `ConfigError` that names the cause and the place. */
export async function readJson(given: Uint8Array | string): Promise<Readable> {
  const countNames = (text: string): number => text.split(/"\s*:/).length;
  let plain: Readable | undefined;
  let fault: unknown;
  try {
    const text =
      typeof given === 'string' ? given : new TextDecoder('utf-8', { fatal: true }).decode(given);
    plain = { body: JSON.parse(text) };
    const hasNoNameTwice = countNames(text) === countNames(JSON.stringify(plain.body));
    if (hasNoNameTwice && !ODD_NUMBER.test(text)) return plain;
  } catch (cause) {
    fault = cause;
  }
  const read = (await loadDiagnosis().catch(() => undefined))?.readLoosely(given) ?? plain;
  if (read && 'body' in read) return read;
  throw read ? new ConfigError(read.code, read.message) : notJson(fault);
}
