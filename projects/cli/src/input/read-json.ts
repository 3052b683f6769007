import { ConfigValues } from 'ngx-liveconfig/core';
import { appReader, splitCure } from './app-reader';
import { surveyJson } from './json-outline';
import { Located, SourceText } from './source-text';

/** What an app makes of a JSON text. */
export interface JsonContent {
  readonly body: unknown;
  /** The same, but a number that JavaScript prints otherwise, such as 1.10, is its text. */
  readonly written: unknown;
}

// Each is tried on the text from the fault on.
const CURES: readonly (readonly [RegExp, string])[] = [
  [/^(<{7}|={7}|>{7})/, 'Resolve the merge conflict.'],
  [/^```/, 'Remove both lines of the Markdown fence.'],
  [/^-?(NaN|Infinity)/, 'JSON has no NaN or Infinity. Write a number, or null.'],
  [/^['\u2018-\u201e]/, 'This is the wrong quote. Use straight double quotes.'],
  [/^[\r\n\t]/, 'Close the text on its line. Write a break as \\n and a tab as \\t.'],
  [/^[\s\p{C}]/u, 'Remove the invisible character, or type a plain space.'],
  [/^[a-z_$]/i, 'Put names and texts in double quotes, and true, false and null in lower case.'],
  [/^$/, 'Close what is open, or see whether the file is cut off.'],
  [/^["{[]/, 'Look for a missing comma, colon or quote.'],
];

// Well below an app's limit, so that no text passes for plain which an app would refuse.
const PLAIN_DEPTH = 32;

function countNames(value: unknown): number {
  if (!value || typeof value !== 'object') return 0;
  let names = 0;
  if (Array.isArray(value)) for (const item of value) names += countNames(item);
  else for (const name in value) names += 1 + countNames((value as ConfigValues)[name]);
  return names;
}

/** Whether a readable text is shallow, and has no name twice and no number that parsing changes. */
export function isPlain(text: string, body: unknown): boolean {
  const { names, depth, hasOddNumber } = surveyJson(text);
  return !hasOddNumber && depth <= PLAIN_DEPTH && names === countNames(body);
}

/** The quick way, for strict JSON about which there is nothing to report. */
export function readPlainJson(text: string): JsonContent | undefined {
  try {
    const body: unknown = JSON.parse(text);
    return isPlain(text, body) ? { body, written: body } : undefined;
  } catch {
    return undefined;
  }
}

/** Reads a text as an app does, and fails with the app's words. */
export function readJson(source: SourceText): JsonContent {
  const read = appReader.readLoosely(source.text);
  if ('body' in read) return { body: read.body, written: read.written ?? read.body };
  const rest = source.text.slice(read.index, read.index + 20);
  const hint = CURES.find(([pattern]) => pattern.test(rest))?.[1] ?? 'Mend the JSON here.';
  const { message, cure } = splitCure(read.message, hint);
  // A file of another format is wrong as a whole.
  const offset = message === read.message ? read.index : 0;
  return source.fail(
    offset,
    /^\s*<(?!<)/.test(source.text) ? 'structure' : 'syntax',
    message,
    cure,
  );
}

/** Whether a number, such as a long id, changes when JavaScript parses it. */
export function isInexact(text: string): boolean {
  return !isFinite(+text) || (/^-?\d+$/.test(text) && BigInt(text) !== BigInt(+text));
}

export function reportInexact(source: SourceText, offset: number, text: string): void {
  if (!isInexact(text)) return;
  source.report(offset, {
    severity: 'warning',
    code: 'inexact-number',
    message: `JavaScript cannot hold the number ${text.slice(0, 40)}, so only a key for text can read it.`,
    cure: 'Write it as text.',
  });
}

/** Reports the names that appear twice in a readable text, and its long numbers. */
export function reportLosses(source: SourceText, onNumber = reportInexact): void {
  const open: (Map<string, Located> | undefined)[] = [];
  appReader.scanJson(source.text, (kind, offset, end) => {
    const token = source.text.slice(offset, end);
    if (kind === 'open') open.push(undefined);
    else if (kind === 'close') open.pop();
    else if (kind === 'name') {
      source.addPart((open[open.length - 1] ??= new Map()), JSON.parse(token), { offset });
    } else if (/^-?\d/.test(token)) onNumber(source, offset, token);
  });
}
