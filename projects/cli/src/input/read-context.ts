import { ConfigContext } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import * as z from 'zod/mini';
import { CommandError, FINDINGS, MISUSE } from '../command';
import { Finding } from '../finding';
import { suggest } from '../suggest';
import { decodeBytes } from './decode-bytes';
import { Document, parseDocument, readBytes, readDocument } from './read-document';
import { readTime, TIME } from './read-time';
import { Path, SourceText } from './source-text';

function createShape(): Record<keyof ConfigContext, z.ZodMiniType> {
  const text = z.string('text in quotes');
  const list = z.array(text, 'a list of texts');
  const time = z.pipe(z.transform(readTime), z.number(TIME));
  const product = z.strictObject(
    { name: text, version: z.optional(text) },
    'like { "name": "Chrome", "version": "130" }',
  );
  const plain = z.union([text, z.number(), z.boolean(), z.null()], 'text, a number or a boolean');
  const map = z.record(z.string(), plain, 'an object of names and values');
  return {
    id: text,
    environment: text,
    appId: text,
    appVersion: text,
    appBuild: text,
    platform: text,
    country: text.check(z.regex(/^\s*([a-z]{2})?\s*$/i, 'a code of two letters, such as "AT"')),
    language: text,
    deviceCategory: text,
    browser: product,
    os: product,
    userProperties: map,
    signals: map,
    audiences: list,
    segments: list,
    firstOpenAt: time,
    now: time,
  };
}

/** A closing brace that the next line's context follows, with or without comments in between. */
const END_OF_RECORD = /\}(?=[ \t]*(\/\/.*)?[\r\n](\s|\/\/.*$)*\{)/gm;

const SHAPE = createShape();
const SCHEMA = z.partial(z.object(SHAPE));

/** `at` is the context's place in a list of them. */
function toContext(document: Document, values = document.values, at: Path = []): ConfigContext {
  const given = Object.entries(values).filter(([, value]) => value !== null);
  const { data, error } = SCHEMA.safeParse(Object.fromEntries(given));
  const problem = { severity: 'error', code: 'context' } as const;
  const findings: Finding[] = [...document.source.findings];
  for (const [name] of given.filter(([field]) => !Object.hasOwn(SHAPE, field))) {
    const message = `"${name}" is not a field of a context.${suggest(name, Object.keys(SHAPE))}`;
    const cure = `Put your own under "signals" or "userProperties". The fields are ${Object.keys(SHAPE).join(', ')}.`;
    findings.push(document.find([...at, name], { ...problem, message, cure }, 'name'));
  }
  for (const { path, message: wanted } of error?.issues ?? []) {
    const message = `"${path.join('.')}" has the wrong form.`;
    const cure = `It must be ${wanted}.`;
    findings.push(document.find([...at, ...(path as string[])], { ...problem, message, cure }));
  }
  if (findings.length) throw new CommandError(FINDINGS, 'The context cannot be used.', findings);
  return data as ConfigContext;
}

/** A bad context is misuse, since the config is not at fault. */
async function asMisuse<T>(read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof CommandError
      ? new CommandError(MISUSE, error.message, error.findings)
      : error;
  }
}

export function parseContext(json: string): ConfigContext {
  return toContext(parseDocument(new SourceText('--context', json)));
}

/** Reads `--context`, which is JSON or the name of a file. */
export function readContext(given: string): Promise<ConfigContext> {
  return asMisuse(async () =>
    /^\s*[{[]/.test(given) ? parseContext(given) : toContext(await readDocument(given)),
  );
}

/** Reads a file of contexts: a JSON list, or one context on each line. */
export function readSamples(file: string): Promise<ConfigContext[]> {
  return asMisuse(async () => {
    const { text } = decodeBytes(file, await readBytes(file));
    const isLines = /^(\s|\/\/.*$)*\{/my.test(text);
    const list = isLines ? `[${text.replace(END_OF_RECORD, '},')}\n]` : text;
    const document = parseDocument(new SourceText(file, list), (body) => ({ values: { body } }));
    const items: unknown[] = Array.isArray(document.body) ? document.body : [];
    if (items.length && items.every(ɵjson.isRecord)) {
      return items.map((values, index) => toContext(document, values, [index]));
    }
    throw new CommandError(
      MISUSE,
      `${file} must be a list of contexts, such as [{ "id": "u1", "country": "AT" }].`,
    );
  });
}
