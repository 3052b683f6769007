import { test } from 'node:test';

// `npm run test:fuzz` sets these. Without them, this is the short run of `npm test -- fuzz`.
export const runs = Number(process.env.FUZZ_RUNS ?? 16);
export const seed = Number(process.env.FUZZ_SEED ?? 1);

/** A long run adds the checks and the inputs that take too long for CI. */
export const isLong = runs >= 500;
export const longTest = isLong ? test : () => undefined;
