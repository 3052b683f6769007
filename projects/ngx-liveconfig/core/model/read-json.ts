import { ConfigError, messageOf } from './config-error';
import { findJsonFault } from './find-json-fault';

declare const ngDevMode: unknown;

function placeOf(text: string, index: number): string {
  const lines = text.slice(0, index).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // JSON starts with an ASCII character, so a zero beside it gives UTF-16 away.
  const encoding =
    first === 0xff || second === 0
      ? 'utf-16le'
      : first === 0xfe || first === 0
        ? 'utf-16be'
        : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    throw new ConfigError(
      'invalid-encoding',
      `The config is not valid ${encoding.toUpperCase()} at ${placeOf(text, text.indexOf('\ufffd'))}.`,
    );
  }
}

/** Parses JSON text, or throws a `ConfigError` that says what the text is instead. */
export function parseJson(text: string): unknown {
  const start = text.trimStart()[0];
  if (!start || start === '<') {
    throw new ConfigError(
      'invalid-payload',
      `The config is ${start ? "HTML or XML, such as the app's index.html or a login page" : 'empty'}.`,
    );
  }
  try {
    // A tool that converts a file with a byte-order mark often adds a second one.
    return JSON.parse(text.replace(/^\ufeff+/, ''));
  } catch (error) {
    // Engines word this differently and not all give the place, so development looks for itself.
    const fault = (typeof ngDevMode === 'undefined' || ngDevMode) && findJsonFault(text);
    throw new ConfigError(
      'invalid-json',
      `The config is not valid JSON: ${fault ? `${fault.problem} at ${placeOf(text, fault.index)}` : messageOf(error)}.`,
    );
  }
}

/**
 * Reads the bytes of a JSON file as `httpSource` does: UTF-8 or UTF-16, with or without a
 * byte-order mark. Throws a `ConfigError` that names the cause and the place.
 */
export function readJson(bytes: Uint8Array): unknown {
  return parseJson(decodeText(bytes));
}
