// What a folder and a bucket hold: `config.json`, and `versions/N/` with a config and its record.
import { createHash } from 'node:crypto';
import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import * as z from 'zod/mini';
import { CommandError, FINDINGS, MISUSE } from '../../command';
import { Config, ConfigKind } from '../../input/read-config';
import { writeJson } from '../../input/write-json';
import { Draft, Head } from '../target';

const FORMAT = 1;
export const CONFIG_FILE = 'config.json';
export const RECORD_FILE = 'version.json';
export const VERSIONS_FOLDER = 'versions';

const recordSchema = z.object({
  format: z.literal(FORMAT),
  version: z.number(),
  publishedAt: z.string(),
  description: z.string(),
  author: z.optional(z.string()),
  kind: z.enum(['flat', 'template']),
  // Not a third kind, which earlier releases would take for damage.
  pick: z.optional(z.literal('flagList')),
  sha256: z.string(),
  rollbackOf: z.optional(z.number()),
});

/** What is stored about a version. */
export type VersionRecord = z.infer<typeof recordSchema>;

export const isVersionName = (name: string): boolean => /^[1-9]\d{0,14}$/.test(name);

export function pathOf(version: number, file: string): string {
  return `${VERSIONS_FOLDER}/${version}/${file}`;
}

export function kindOf({ kind, pick }: VersionRecord): ConfigKind {
  return pick ? 'flag-list' : kind;
}

/** Line ends do not count, since git may change them when the folder is checked out. */
export function hashOf(text: string): string {
  return createHash('sha256').update(text.replaceAll('\r\n', '\n')).digest('hex');
}

export function parseRecord(
  address: string,
  version: number,
  bytes: Buffer | undefined,
): VersionRecord {
  let raw: unknown;
  try {
    raw = ɵjson.parseJson(bytes?.toString() ?? '');
  } catch {
    // Reported below, as damage.
  }
  const format = z.object({ format: z.number() }).safeParse(raw).data?.format ?? FORMAT;
  if (format > FORMAT) {
    throw new CommandError(MISUSE, `${address} has format ${format}. Update ngx-liveconfig.`);
  }
  const { data } = recordSchema.safeParse(raw);
  if (data?.version === version) return data;
  throw new CommandError(
    FINDINGS,
    `${address} is missing or damaged. Restore it from your host or repository.`,
  );
}

function toText({ kind, document }: Config, version: number): string {
  const stamp = (content: unknown): unknown => {
    if (kind !== 'template') return content;
    // An export's etag and version, with its author's address, are about Firebase's copy.
    const { etag: _etag, ...template } = content as ConfigValues;
    return { ...template, version: { versionNumber: `${version}` } };
  };
  return `${writeJson({ body: stamp(document.body), written: stamp(document.written) })}\n`;
}

/** Apps hold off a template with a lower number than their own, as one that was put there by hand may have. */
async function nextTemplateNumber(base: Head): Promise<number> {
  const live = await base.read('template').catch((error: unknown) => {
    if (!(error instanceof CommandError) || error.exitCode === MISUSE) throw error;
  });
  const number = Number(live?.template?.version);
  return Math.max(base.version, Number.isSafeInteger(number) ? number : 0) + 1;
}

/** The config file of the version that a draft becomes. */
export async function textOf({ base, config, isVerbatim }: Draft): Promise<string> {
  const { format, source } = config.document;
  if (isVerbatim && format === 'json') return source.text;
  return toText(config, config.template ? await nextTemplateNumber(base) : base.version + 1);
}

/** The record of the version that a draft becomes, unless apps would refuse a text of that size. */
export function toRecord(draft: Draft, text: string): VersionRecord {
  const { base, config, description, author, rollbackOf } = draft;
  try {
    ɵjson.assertPayloadSize(Buffer.byteLength(text));
  } catch {
    throw new CommandError(FINDINGS, 'Nothing was published: as JSON the config is over 16 MiB.');
  }
  return {
    format: FORMAT,
    version: base.version + 1,
    publishedAt: new Date().toISOString(),
    description,
    author,
    kind: config.template ? 'template' : 'flat',
    pick: config.kind === 'flag-list' ? 'flagList' : undefined,
    sha256: hashOf(text),
    rollbackOf,
  };
}
