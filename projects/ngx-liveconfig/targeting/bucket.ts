import { sha256 } from './sha256';

/** The number of buckets in one percent. */
export const PERCENT = 1_000_000;
const BUCKETS = 100 * PERCENT;

/** A user's place among 100 million buckets, by the method of Firebase's server SDKs. */
export function bucketOf(seed: string, id: string): number {
  const words = sha256(seed ? `${seed}.${id}` : String(id));
  let bucket = 0;
  // In halves of a word, so that no product outgrows a double.
  for (let half = 0; half < 16; half++) {
    const word = words[half >> 1];
    bucket = (bucket * 65_536 + (half & 1 ? word & 0xffff : word >>> 16)) % BUCKETS;
  }
  return bucket;
}
