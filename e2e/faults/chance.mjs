import { createHash } from 'node:crypto';

/** Seeded chance. Each named stream is independent, so a part's draws do not shift another's. */
export function createChance(seed, stream) {
  let state = createHash('sha256').update(`${seed} ${stream}`).digest().readUInt32LE() || 1;
  // Marsaglia's xorshift32.
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  return { next, below, pick: (choices) => choices[below(choices.length)] };
}
