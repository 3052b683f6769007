// A library's SHA-256 is six times the size of this one, and every app with a flag would load it.
// Web Crypto's is asynchronous, so a cached rollout would show a wrong value first.

const rotate = (word: number, by: number): number => (word >>> by) | (word << (32 - by));

/** The SHA-256 of a text's UTF-8, as eight unsigned words. */
export function sha256(text: string): number[] {
  // The standard takes its constants from the roots of the first primes.
  const primes: number[] = [];
  for (let n = 2; primes.length < 64; n++) if (primes.every((prime) => n % prime)) primes.push(n);
  const fraction = (root: number): number => (root * 2 ** 32) | 0;
  const constants = primes.map((prime) => fraction(Math.cbrt(prime)));
  let hash = primes.slice(0, 8).map((prime) => fraction(Math.sqrt(prime)));

  const bytes = [...new TextEncoder().encode(text), 0x80];
  const words = new Int32Array(Math.ceil((bytes.length + 8) / 64) * 16);
  bytes.forEach((byte, index) => (words[index >> 2] |= byte << (24 - 8 * (index % 4))));
  words[words.length - 1] = (bytes.length - 1) * 8;

  for (let block = 0; block < words.length; block += 16) {
    const w = [...words.subarray(block, block + 16)];
    let state = hash;
    constants.forEach((constant, i) => {
      const [a, b, c, d, e, f, g, h] = state;
      const [x, y] = [w[i - 15], w[i - 2]];
      w[i] ??=
        (w[i - 16] +
          (rotate(x, 7) ^ rotate(x, 18) ^ (x >>> 3)) +
          w[i - 7] +
          (rotate(y, 17) ^ rotate(y, 19) ^ (y >>> 10))) |
        0;
      const first =
        h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g)) + constant + w[i];
      const second = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      state = [(first + second) | 0, a, b, c, (d + first) | 0, e, f, g];
    });
    hash = hash.map((word, index) => (word + state[index]) >>> 0);
  }
  return hash;
}
