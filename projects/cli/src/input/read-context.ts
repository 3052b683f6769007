import { ConfigContext } from 'ngx-liveconfig/core';
import * as z from 'zod/mini';
import { CommandError, FINDINGS, MISUSE } from '../command';
import { Finding } from '../finding';
import { suggest } from '../suggest';
import { Document, parseDocument, readDocument } from './read-document';
import { readTime, TIME } from './read-time';
import { SourceText } from './source-text';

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

function toContext(document: Document): ConfigContext {
  const shape = createShape();
  const given = Object.entries(document.values).filter(([, value]) => value !== null);
  const { data, error } = z.partial(z.object(shape)).safeParse(Object.fromEntries(given));
  const problem = { severity: 'error', code: 'context' } as const;
  const findings: Finding[] = [...document.source.findings];
  for (const [name] of given.filter(([field]) => !Object.hasOwn(shape, field))) {
    const message = `"${name}" is not a field of a context.${suggest(name, Object.keys(shape))}`;
    const cure = `Put your own under "signals" or "userProperties". The fields are ${Object.keys(shape).join(', ')}.`;
    findings.push(document.find([name], { ...problem, message, cure }, 'name'));
  }
  for (const { path, message: wanted } of error?.issues ?? []) {
    const message = `"${path.join('.')}" has the wrong form.`;
    const cure = `It must be ${wanted}.`;
    findings.push(document.find(path as string[], { ...problem, message, cure }));
  }
  if (findings.length) throw new CommandError(FINDINGS, 'The context cannot be used.', findings);
  return data as ConfigContext;
}

/** Reads `--context`, which is JSON or the name of a file. A bad one is misuse. */
export async function readContext(given: string): Promise<ConfigContext> {
  try {
    return toContext(
      /^\s*[{[]/.test(given)
        ? parseDocument(new SourceText('--context', given))
        : await readDocument(given),
    );
  } catch (error) {
    throw error instanceof CommandError
      ? new CommandError(MISUSE, error.message, error.findings)
      : error;
  }
}
