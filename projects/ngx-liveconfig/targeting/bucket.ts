import { sha256 } from '@noble/hashes/sha2.js';

/** The number of buckets in one percent. */
export const PERCENT = 1_000_000;

function toUtf8(text: string): Uint8Array {
  // Seeds and ids are nearly always ASCII, and this loop is several times faster than an encoder.
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 127) return new TextEncoder().encode(text);
    bytes[index] = code;
  }
  return bytes;
}

/** A user's place among 100 million buckets, by the method of Firebase's server SDKs. */
export function bucketOf(seed: string, id: string): number {
  let bucket = 0;
  for (const byte of sha256(toUtf8(seed ? `${seed}.${id}` : String(id))))
    bucket = (bucket * 256 + byte) % (100 * PERCENT);
  return bucket;
}
