import { nameFormat } from './name-format';
import { scanJson } from './scan-json';

// More would bury the first, and they are stored with the snapshot.
const MAX_ISSUES = 10;

/** Why a file cannot be read. */
export interface Unreadable {
  readonly code: 'invalid-encoding' | 'invalid-json' | 'invalid-payload';
  readonly message: string;
  /** Where in the text. */
  readonly index: number;
}

/** What a file holds. A whole number that would lose digits has become text. */
export interface Readable {
  readonly body: unknown;
  /** The same with each number as its text, if JavaScript would print it otherwise, as 1.10. */
  readonly written?: unknown;
  readonly issues?: readonly string[];
}

function placeOf(text: string, index: number): string {
  const lines = text.slice(0, index).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string | (Unreadable & { readonly text: string }) {
  const [first, second] = bytes;
  // JSON starts with an ASCII character, so a zero beside it gives UTF-16 away.
  const isLittleEndian = first === 0xff || second === 0;
  const encoding = isLittleEndian
    ? 'utf-16le'
    : first === 0xfe || first === 0
      ? 'utf-16be'
      : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const index = Math.max(text.indexOf('\ufffd'), 0);
    const message = `The config is not valid ${encoding.toUpperCase()} at ${placeOf(text, index)}.`;
    return { code: 'invalid-encoding', message, index, text };
  }
}

type Edit = readonly [start: number, end: number, replacement: string];

function edited(text: string, edits: Edit[]): unknown {
  let at = 0;
  // A trailing comma is known for one only after the comments that follow it.
  const parts = edits
    .sort(([a], [b]) => a - b)
    .map(([start, end, replacement]) => text.slice(at, ((at = end), start)) + replacement);
  return JSON.parse(parts.join('') + text.slice(at));
}

/** Reads a file as people save it: in UTF-16, with comments, or with trailing commas. */
export function readLoosely(given: Uint8Array | string): Readable | Unreadable {
  const decoded = typeof given === 'string' ? given : decodeText(given);
  if (typeof decoded !== 'string') return decoded;
  // A tool that converts a file with a byte-order mark often adds a second one.
  const text = decoded.replace(/^\ufeff+/, '');
  const edits: Edit[] = [];
  const respelt: Edit[] = [];
  const issues: string[] = [];
  const open: (Set<string> | undefined)[] = [];

  const fault = scanJson(text, (kind, start, end) => {
    const token = text.slice(start, end);
    if (kind === 'extra') edits.push([start, end, ' ']);
    else if (kind === 'open') open.push(undefined);
    else if (kind === 'close') open.pop();
    else if (kind === 'name') {
      const names = (open[open.length - 1] ??= new Set());
      const name = JSON.parse(token) as string;
      if (names.has(name) && issues.length < MAX_ISSUES) {
        const place = placeOf(text, start);
        issues.push(
          `${token.slice(0, 80)} appears twice, and only the one at ${place} counts. Remove one.`,
        );
      }
      names.add(name);
    } else if (/^-?\d/.test(token) && String(+token) !== token) {
      const isRounded =
        /^-?\d{16,}$/.test(token) &&
        (+token).toLocaleString('en', { useGrouping: false }) !== token;
      (isRounded ? edits : respelt).push([start, end, `"${token}"`]);
    }
  });

  if (fault) {
    const { index, problem } = fault;
    const format = nameFormat(text);
    const code = /^(empty|HTML)/.test(format ?? '') ? 'invalid-payload' : 'invalid-json';
    const found = format ?? `not valid JSON: ${problem} at ${placeOf(text, index)}.`;
    return { code, message: `The config is ${found}`, index };
  }
  const written = respelt.length ? edited(text, [...edits, ...respelt]) : undefined;
  return { body: edited(text, edits), written, issues: issues.length ? issues : undefined };
}
