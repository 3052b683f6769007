import { ɵjson } from 'ngx-liveconfig/internal';
import { ErrorEntry } from '../error-types';

export const SEVERITIES = ['fatal', 'non-fatal', 'not-reported'] as const;
const FIELDS = ['message', 'severity', 'silent'];

/** Reads one entry of a catalogue, or throws the first thing that is wrong with it. */
export function readEntry(raw: unknown): ErrorEntry {
  // Firebase carries an object as JSON text, but a message too may begin with a brace.
  const value = typeof raw === 'string' && /^\s*\{\s*["}]/.test(raw) ? ɵjson.parseJson(raw) : raw;
  const isEntry = ɵjson.isRecord(value) && FIELDS.some((name) => Object.hasOwn(value, name));
  const entry: Record<string, unknown> = isEntry ? { ...value } : { message: value };
  const { message, severity, silent } = entry;

  if (message !== undefined) entry['message'] = readMessage(message);
  if (severity !== undefined && !SEVERITIES.some((known) => known === severity))
    throw new Error('expected a severity of "fatal", "non-fatal" or "not-reported"');
  if (silent !== undefined && typeof silent !== 'boolean')
    throw new Error('expected "silent" to be true or false');
  if (Object.keys(entry).some((name) => !FIELDS.includes(name)))
    throw new Error('expected only "message", "severity" and "silent"');
  return entry;
}

function readMessage(message: unknown): ErrorEntry['message'] {
  if (typeof message === 'string') return message;
  if (ɵjson.isRecord(message)) {
    const texts = Object.entries(message).filter(([language]) => language !== '__proto__');
    if (texts.every((pair): pair is [string, string] => typeof pair[1] === 'string'))
      return Object.fromEntries(texts);
  }
  throw new Error('expected text, or a map from language to text');
}
