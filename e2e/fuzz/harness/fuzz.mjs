import fc from 'fast-check';
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { root } from '../../../scripts/workspace.mjs';
import { isLong, runs, seed } from './settings.mjs';

function report(name, { counterexample: [args], errorInstance }) {
  const file = join(root, 'test-results', `fuzz-${name.replace(/\W+/g, '-')}.json`);
  mkdirSync(join(root, 'test-results'), { recursive: true });
  writeFileSync(file, JSON.stringify(args));
  const input = inspect(args, { maxStringLength: 700, maxArrayLength: 40, depth: 3 });
  return `${errorInstance.message.slice(0, 1200)}\nInput (whole in ${file}): ${input}\nRepeat it: npm run test:fuzz -- --runs ${runs} --seed ${seed}`;
}

/**
 * A test that gives `check` generated arguments. `check` throws on a fault, and else says what became
 * of the input. Each of `outcomes` must occur, or the inputs are not reaching the parser. A long
 * run first tries all that `sweep` lists.
 */
export function fuzz(name, inputs, check, { outcomes, sweep = () => [] }) {
  test(name, async (t) => {
    const examples = isLong ? sweep() : [];
    const counts = {};
    let shrinkUntil = Infinity;
    const property = fc.asyncProperty(inputs, async (args) => {
      // Shrinking gets a few seconds, and none for a hang, where each step waits for the watchdog.
      if (Date.now() > shrinkUntil) return;
      try {
        const outcome = await check(...args);
        counts[outcome] = (counts[outcome] ?? 0) + 1;
      } catch (error) {
        shrinkUntil = error.isFatal ? 0 : Math.min(shrinkUntil, Date.now() + 5000);
        throw error;
      }
    });
    const result = await fc.check(property, {
      seed,
      numRuns: runs + examples.length,
      examples: examples.map((args) => [args]),
    });
    if (result.failed) assert.fail(report(name, result));
    t.diagnostic(`${name}: ${JSON.stringify(counts)}`);
    // A few inputs of some other seed may miss an outcome by chance.
    if (!isLong && process.env.FUZZ_SEED) return;
    for (const outcome of outcomes) assert.ok(counts[outcome], `No input was ${outcome}.`);
  });
}
