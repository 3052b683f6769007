import { createReadStream, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { ConfigError, ConfigValues, SourceSnapshot } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError, MISUSE } from '../command';
import { Finding, Problem } from '../finding';
import { ownWords, splitCure } from './app-reader';
import { decodeBytes } from './decode-bytes';
import { locateJson } from './json-outline';
import { isPlain, JsonContent, readJson, readPlainJson, reportLosses } from './read-json';
import { isXml, readXml } from './read-xml';
import { Located, Path, SourceText } from './source-text';

/** Takes the values out of a file's content, as the option `pick` of `httpSource` does. */
export type Picker = (body: unknown) => SourceSnapshot;

/** A file that holds values, in whichever format. */
export interface Document extends JsonContent {
  readonly source: SourceText;
  readonly format: 'json' | 'xml';
  readonly values: ConfigValues;
  /** The values as a key for text reads them, to which 1.10 is not 1.1. */
  readonly writtenValues: ConfigValues;
  /** What the picker has to report. */
  readonly issues: readonly string[];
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
    const part = node.parts?.get(String(step));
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
  const [code, usual] =
    error.code === 'limit-exceeded'
      ? ['limit', 'Make it smaller, or every app will refuse it.']
      : ['structure', 'Write one object of names and values, such as { "page_size": 20 }.'];
  const { message, cure } = splitCure(ownWords(error), usual);
  const option = cure.includes('flagList') ? ' If the app does, give --as flag-list.' : '';
  return source.fail(0, code, message, cure + option);
}

/**
 * Frozen values. Ends the command if a client would refuse them from a source. `maxLength` spares
 * writing them as JSON, where that is known to be no longer.
 */
export function acceptValues(
  source: SourceText,
  snapshot: SourceSnapshot,
  maxLength?: number,
): ConfigValues {
  try {
    const { values } = ɵjson.toSnapshot(snapshot);
    ɵjson.assertPayloadSize(maxLength ?? JSON.stringify(values).length);
    return values;
  } catch (error) {
    return refuse(source, error);
  }
}

/** Parses a text, and refuses what a client would. */
export function parseDocument(
  source: SourceText,
  pick: Picker = (body) => ({ values: body as ConfigValues }),
): Document {
  try {
    const xml = isXml(source.text) ? readXml(source) : undefined;
    const json = xml ? new SourceText(source.file, xml.json) : source;
    const plain = readPlainJson(json.text);
    const { body, written } = plain ?? readJson(json);
    const picked = pick(body);
    const isLossless = !!plain || isPlain(json.text, body);
    // Only a picker, or a number such as 1e20, makes values longer than their text.
    const maxLength = isLossless && picked.values === body ? json.text.length : undefined;
    const values = acceptValues(source, picked, maxLength);
    if (!xml && !isLossless) reportLosses(source);
    const root = xml ?? locateJson(source.text);
    return {
      source,
      format: xml ? 'xml' : 'json',
      body,
      written,
      values,
      writtenValues: written === body ? values : pick(written).values,
      issues: [picked.meta?.['issues'] ?? []].flat().map(String),
      find: (path, problem, at) => source.findingAt(offsetOf(source.text, root, path, at), problem),
    };
  } catch (error) {
    return refuse(source, error);
  }
}

/** For what has no size, as in `<(git show …)`. It stops at the limit. */
async function readStream(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    ɵjson.assertPayloadSize((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Reads a file, unless it is larger than an app would take. */
export async function readBytes(file: string): Promise<Buffer> {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) return await readStream(file);
    ɵjson.assertPayloadSize(stats.size);
    return readFileSync(file);
  } catch (error) {
    if (error instanceof ConfigError) refuse(new SourceText(file, ''), error);
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new CommandError(MISUSE, `There is no file at ${resolve(file)}.`);
    if (code === 'EISDIR') throw new CommandError(MISUSE, `${file} is not a file but a folder.`);
    throw new CommandError(MISUSE, `Cannot read ${file}: ${message}`);
  }
}

/** Reads a user's data file. Throws a `CommandError` that names the cause. */
export async function readDocument(file: string, pick?: Picker): Promise<Document> {
  return parseDocument(decodeBytes(file, await readBytes(file)), pick);
}
