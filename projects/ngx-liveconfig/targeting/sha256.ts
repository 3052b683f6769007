// A template may need hundreds of hashes for each user. The one in `core` is written to be small,
// and a general library's is slow until the engine has optimised its many functions. Here the work
// is one loop without calls or allocations, which is optimised within the first user.

const BLOCK_BYTES = 64;
/** The byte that ends the text, and its length in 64 bits. */
const PADDING_BYTES = 9;

/** The standard takes its constants from the roots of the first primes. */
function rootFractions(count: number, root: (prime: number) => number): Int32Array {
  const primes: number[] = [];
  for (let n = 2; primes.length < count; n++) if (primes.every((p) => n % p)) primes.push(n);
  return Int32Array.from(primes, (prime) => (root(prime) * 2 ** 32) | 0);
}

const INITIAL_HASH = rootFractions(8, Math.sqrt);
const ROUND_CONSTANTS = rootFractions(64, Math.cbrt);

// Scratch space: nothing in it outlasts a call.
const schedule = new Int32Array(64);
const hash = new Int32Array(8);

/** Mixes the block in the first 16 words of the schedule into the hash. */
function compress(w: Int32Array, state: Int32Array, constants: Int32Array): void {
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  let e = state[4];
  let f = state[5];
  let g = state[6];
  let h = state[7];
  for (let i = 0; i < 64; i++) {
    if (i >= 16) {
      const x = w[i - 15];
      const y = w[i - 2];
      const sigma0 = ((x >>> 7) | (x << 25)) ^ ((x >>> 18) | (x << 14)) ^ (x >>> 3);
      const sigma1 = ((y >>> 17) | (y << 15)) ^ ((y >>> 19) | (y << 13)) ^ (y >>> 10);
      w[i] = (((w[i - 16] + sigma0) | 0) + ((w[i - 7] + sigma1) | 0)) | 0;
    }
    const sum1 = ((e >>> 6) | (e << 26)) ^ ((e >>> 11) | (e << 21)) ^ ((e >>> 25) | (e << 7));
    const sum0 = ((a >>> 2) | (a << 30)) ^ ((a >>> 13) | (a << 19)) ^ ((a >>> 22) | (a << 10));
    const choice = g ^ (e & (f ^ g));
    const majority = (a & b) | (c & (a | b));
    const mixed = (h + sum1 + choice + constants[i] + w[i]) | 0;
    h = g;
    g = f;
    f = e;
    e = (d + mixed) | 0;
    d = c;
    c = b;
    b = a;
    a = (mixed + sum0 + majority) | 0;
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
  state[4] += e;
  state[5] += f;
  state[6] += g;
  state[7] += h;
}

const NOT_ASCII = /[\u0080-\uffff]/;

/** A text with one character for each byte of UTF-8. Seeds and ids are nearly always that already. */
function toByteText(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}

/** The SHA-256 of a text's UTF-8, as eight signed words that the next call overwrites. */
export function sha256(text: string): Int32Array {
  const bytes = toByteText(text);
  const { length } = bytes;
  hash.set(INITIAL_HASH);
  for (let start = 0; start < length + PADDING_BYTES; start += BLOCK_BYTES) {
    const rest = length - start;
    schedule.fill(0, 0, 16);
    for (let i = 0; i <= rest && i < BLOCK_BYTES; i++)
      schedule[i >> 2] |= (i < rest ? bytes.charCodeAt(start + i) : 0x80) << (24 - 8 * (i & 3));
    if (rest + PADDING_BYTES <= BLOCK_BYTES) schedule[15] = length * 8;
    compress(schedule, hash, ROUND_CONSTANTS);
  }
  return hash;
}
