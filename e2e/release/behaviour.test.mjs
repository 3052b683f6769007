import assert from 'node:assert/strict';
import { test } from 'node:test';
import { released, today } from './libraries.mjs';
import { runScenario } from './scenario.mjs';
import { World } from './world.mjs';

const setup = { storage: 'synchronous', baseHref: '/' };

for (const activation of ['immediate', 'manual', 'next-launch']) {
  test(`an app sees what it saw with the release, under ${activation} activation`, async (t) => {
    const expected = await runScenario(released, new World(t, setup), activation);
    // Two runs that never reached the backend would be equal too.
    assert.deepEqual(
      new Set(expected.flatMap(({ result }) => result?.outcome ?? [])),
      new Set(['updated', 'unchanged', 'throttled', 'failed']),
    );
    const world = new World(t, setup);
    const actual = await runScenario(today, world, activation);
    // Step by step, so that a failure shows the first difference and not all that follow from it.
    for (const [index, entry] of expected.entries()) {
      assert.deepEqual({ [entry.step]: actual[index] }, { [entry.step]: entry });
    }
    world.assertNoFaults();
  });
}
