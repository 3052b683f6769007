import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { ConfigError, ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError, MISUSE } from '../command';
import { Finding, Problem } from '../finding';
import { decodeBytes } from './decode-bytes';
import { readJsonc } from './read-jsonc';
import { readXml } from './read-xml';
import { Located, Path, SourceText } from './source-text';

/** A file that holds an object, in whichever format. */
export interface Document {
  readonly source: SourceText;
  readonly format: 'json' | 'xml';
  readonly values: ConfigValues;
  /**
   * Places a problem at a value, or at the nearest one on the way to it. `at` picks the value's
   * name instead, or a column within its text.
   */
  find(path: Path, problem: Problem, at?: 'name' | number): Finding;
}

/** Where a column of a JSON string lies in the file, in which an escape takes more room. */
function offsetInString(text: string, quote: number, column: number): number {
  let offset = quote + 1;
  for (let passed = 1; passed < column; passed++) {
    offset += text[offset] !== '\\' ? 1 : text[offset + 1] === 'u' ? 6 : 2;
  }
  return offset;
}

function offsetOf(text: string, root: Located, path: Path, at?: 'name' | number): number {
  let node = root;
  for (const step of path) {
    const part = node.parts?.get(step);
    if (!part) return node.offset;
    node = part;
  }
  if (at === 'name') return node.nameOffset ?? node.offset;
  return at && text[node.offset] === '"' ? offsetInString(text, node.offset, at) : node.offset;
}

function refuse(source: SourceText, error: unknown): never {
  if (error instanceof RangeError) {
    source.fail(0, 'limit', 'The config is nested over 64 levels deep.', 'Flatten it.');
  }
  if (!(error instanceof ConfigError)) throw error;
  const [code, cure] =
    error.code === 'limit-exceeded'
      ? ['limit', 'Make it smaller, or every app will refuse it.']
      : ['structure', 'Write one object of names and values, such as { "page_size": 20 }.'];
  return source.fail(0, code, error.message.split(/(?<=\.)\s/)[0], cure);
}

/** Parses a text, and refuses what is past a client's limits. */
export function parseDocument(source: SourceText): Document {
  const format = /^\s*<(?!<)/.test(source.text) ? 'xml' : 'json';
  try {
    const root = format === 'xml' ? readXml(source) : readJsonc(source);
    return {
      source,
      format,
      values: ɵjson.toSnapshot({ values: root.value as ConfigValues }).values,
      find: (path, problem, at) => source.findingAt(offsetOf(source.text, root, path, at), problem),
    };
  } catch (error) {
    return refuse(source, error);
  }
}

/** As a stream, so that `<(git show …)` works and a huge file is not read to its end. */
async function readBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
      ɵjson.assertPayloadSize((size += chunk.length));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof ConfigError) refuse(new SourceText(file, ''), error);
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new CommandError(MISUSE, `There is no file at ${resolve(file)}.`);
    if (code === 'EISDIR') throw new CommandError(MISUSE, `${file} is not a file but a folder.`);
    throw new CommandError(MISUSE, `Cannot read ${file}: ${message}`);
  }
}

/** The one place that reads a user's data file. Throws a `CommandError` that names the cause. */
export async function readDocument(file: string): Promise<Document> {
  return parseDocument(decodeBytes(file, await readBytes(file)));
}
