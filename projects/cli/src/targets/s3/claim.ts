import * as z from 'zod/mini';
import { VersionRecord } from '../numbered/layout';

const CLAIM = 'x-amz-meta-liveconfig-claim';
/** S3 keeps 2 KB of metadata for an object. */
const MAX_LENGTH = 1800;

const claimSchema = z.object({
  format: z.literal(1),
  record: z.looseObject({}),
  replaces: z.optional(z.string()),
});

/** What a version's config carries as metadata, so that any writer can finish its publish. */
export interface Claim {
  readonly record: object;
  /** The ETag of the live config before this version, if there was one. */
  readonly replaces?: string;
}

const halve = (text: string): string => `${text.slice(0, Math.floor(text.length / 2) - 1)}…`;

/** The claim as a header. A long description or author is cut; `version.json` gets it whole. */
export function writeClaim(record: VersionRecord, replaces?: string): Record<string, string> {
  const value = Buffer.from(JSON.stringify({ format: 1, record, replaces })).toString('base64');
  const { description, author = '' } = record;
  if (value.length <= MAX_LENGTH || description.length + author.length < 8) {
    return { [CLAIM]: value };
  }
  const cut =
    author.length > description.length
      ? { author: halve(author) }
      : { description: halve(description) };
  return writeClaim({ ...record, ...cut }, replaces);
}

/** A version that was copied from a folder has none. */
export function readClaim(headers: Headers): Claim | undefined {
  try {
    return claimSchema.parse(
      JSON.parse(Buffer.from(headers.get(CLAIM) ?? '', 'base64').toString()),
    );
  } catch {
    return undefined;
  }
}
