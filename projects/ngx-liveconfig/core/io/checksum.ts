/**
 * Shows damage to stored data. It is always of ten digits, so that a record's size depends on its
 * data alone, and it takes four bytes at a step, since a launch waits for it to read the whole cache.
 */
export function checksum(json: string): number {
  // The spaces fill the last word.
  const { buffer, length } = new TextEncoder().encode(`${json}   `);
  const words = new Int32Array(buffer, 0, length >> 2);
  let hash = 0;
  for (let at = words.length; at--; hash ^= hash >>> 15)
    hash = Math.imul(hash ^ words[at], 0x2c1b3c6d);
  return hash + 5e9;
}
