import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ɵjson } from 'ngx-liveconfig/internal';
import * as z from 'zod/mini';
import { CommandError, FINDINGS, MISUSE } from '../command';
import { ConfigKind } from '../input/read-config';

export const FORMAT = 1;
export const CONFIG_FILE = 'config.json';
export const RECORD_FILE = 'version.json';
/** A version's copy of its config, until it has been moved into place as the current file. */
export const PENDING_FILE = '.pending';

const recordSchema = z.object({
  format: z.literal(FORMAT),
  version: z.number(),
  publishedAt: z.string(),
  description: z.string(),
  kind: z.enum(['flat', 'template']),
  // Not a third kind, which earlier releases would take for damage.
  pick: z.optional(z.literal('flagList')),
  sha256: z.string(),
  rollbackOf: z.optional(z.number()),
});

/** What is known about a version. */
export type VersionRecord = z.infer<typeof recordSchema>;

export function kindOf({ kind, pick }: VersionRecord): ConfigKind {
  return pick ? 'flag-list' : kind;
}

/** Line ends do not count, since git may change them when the folder is checked out. */
export function hashOf(text: string): string {
  return createHash('sha256').update(text.replaceAll('\r\n', '\n')).digest('hex');
}

/** Reads a folder that `publish` writes. It need not exist yet. */
export class PublishFolder {
  readonly currentFile: string;
  readonly versionsFolder: string;

  constructor(readonly path: string) {
    this.currentFile = join(path, CONFIG_FILE);
    this.versionsFolder = join(path, 'versions');
  }

  pathOf(version: number, file = ''): string {
    return join(this.versionsFolder, String(version), file);
  }

  /** Newest first. */
  numbers(): number[] {
    return (existsSync(this.versionsFolder) ? readdirSync(this.versionsFolder) : [])
      .filter((name) => /^[1-9]\d{0,14}$/.test(name))
      .map(Number)
      .sort((a, b) => b - a);
  }

  /** 0 before the first publish. */
  latest(): number {
    return this.numbers()[0] ?? 0;
  }

  isPending(version: number): boolean {
    return existsSync(this.pathOf(version, PENDING_FILE));
  }

  hashOfCurrent(): string | undefined {
    const { currentFile } = this;
    return existsSync(currentFile) ? hashOf(readFileSync(currentFile, 'utf8')) : undefined;
  }

  record(version: number): VersionRecord {
    const file = this.pathOf(version, RECORD_FILE);
    let raw: unknown;
    try {
      raw = ɵjson.parseJson(readFileSync(file, 'utf8'));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EACCES') throw error;
    }
    const format = z.object({ format: z.number() }).safeParse(raw).data?.format ?? FORMAT;
    if (format > FORMAT) {
      throw new CommandError(MISUSE, `${file} has format ${format}. Update ngx-liveconfig.`);
    }
    const { data } = recordSchema.safeParse(raw);
    if (data?.version === version) return data;
    throw new CommandError(
      FINDINGS,
      `${file} is missing or damaged. Restore it from your host or repository.`,
    );
  }
}
