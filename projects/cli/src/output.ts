import { existsSync, realpathSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { CommandError, FINDINGS, MISUSE } from './command';
import { Finding, formatFindings, isError } from './finding';

// Controls steer a terminal, and the others break or reorder a line.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const PART_LENGTH = 32_000;

/** One line with its control characters written as escapes, which JSON and TypeScript read back. */
export function toSafeLine(line: string): string {
  return line.replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function toSafeText(lines: readonly string[]): string {
  return lines.map((line) => `${toSafeLine(line)}\n`).join('');
}

/** The same text in parts, so that a long report is never in memory as a whole. */
export function* toSafeParts(lines: Iterable<string>): Generator<string> {
  let part = '';
  for (const line of lines) {
    part += `${toSafeLine(line)}\n`;
    if (part.length < PART_LENGTH) continue;
    yield part;
    part = '';
  }
  if (part) yield part;
}

export function jsonLines(value: object): string[] {
  return JSON.stringify(value, null, 2).split('\n');
}

export function errorLines({ findings, message }: CommandError): string[] {
  return [...formatFindings(findings), ...`liveconfig: ${message}`.split('\n')];
}

/** Keeps a result from replacing the file that it was made from. */
export function assertOtherFile(out: string | undefined, input: string, what = '--out'): void {
  if (out === undefined || !existsSync(out) || realpathSync(out) !== realpathSync(input)) return;
  throw new CommandError(MISUSE, `${what} would replace ${input}. Name another file.`);
}

/** Gives the lines to print: these, or with `out` a word on where they went. */
export async function writeOrPrint(
  lines: string[],
  out: string | undefined,
  findings: readonly Finding[],
): Promise<string[]> {
  if (out === undefined) return lines;
  if (findings.some(isError)) throw new CommandError(FINDINGS, `${out} was not written.`, findings);
  await mkdir(dirname(out), { recursive: true });
  await writeFile(out, toSafeText(lines));
  return [`Wrote ${out}`];
}
