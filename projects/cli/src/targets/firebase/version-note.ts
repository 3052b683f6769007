// Firebase lets a writer set only the description of a version, so the rest goes at its end:
//   Checkout is down [liveconfig/1 1a2b3c4d, by "ana", rollback to 7]
import { valueAt } from '../../input/read-config';
import { Version } from '../target';

/** Firebase's limit is in characters. Counting bytes keeps to it however those are counted. */
const MAX_BYTES = 1024;
const MAX_AUTHOR_BYTES = 128;

const NOTE =
  /\[liveconfig\/1 ([\da-f]{8})(?:, by ("(?:[^"\\\p{Cc}]|\\["\\])*"))?(?:, rollback to (\d+))?\]$/u;

type Note = Pick<Version, 'description' | 'author' | 'rollbackOf'>;

function shorten(text: string, bytes: number): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  const room = new Uint8Array(bytes - Buffer.byteLength('…'));
  return `${text.slice(0, new TextEncoder().encodeInto(text, room).read)}…`;
}

/** `writeId` tells this write from every other, should its answer be lost. */
export function writeNote({ description, author, rollbackOf }: Note, writeId: string): string {
  const name = shorten(author?.replace(/[\p{Cc}\p{Cs}]/gu, ' ') ?? '', MAX_AUTHOR_BYTES);
  const by = name && `, by ${JSON.stringify(name)}`;
  const note = `[liveconfig/1 ${writeId}${by}${rollbackOf ? `, rollback to ${rollbackOf}` : ''}]`;
  if (!description) return note;
  return `${shorten(description, MAX_BYTES - Buffer.byteLength(note) - 1)} ${note}`;
}

/** Reads one of Firebase's version records, whichever tool made it. */
export function readVersion(record: unknown): { version: Version; writeId?: string } {
  const text = (...path: string[]): string => {
    const value = valueAt(record, path);
    return typeof value === 'string' || typeof value === 'number' ? `${value}` : '';
  };
  const description = text('description');
  const note = NOTE.exec(description);
  const [, writeId, by, rollbackOf] = note ?? [];
  const user = text('updateUser', 'email') || text('updateUser', 'name') || undefined;
  const version = {
    version: Number(text('versionNumber')) || 0,
    publishedAt: text('updateTime'),
    description: note ? description.slice(0, note.index).replace(/ $/, '') : description,
    author: by ? (JSON.parse(by) as string) : user,
    rollbackOf: Number(rollbackOf ?? text('rollbackSource')) || undefined,
  };
  return { version, writeId };
}
