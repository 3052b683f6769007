import assert from 'node:assert/strict';
import { test } from 'node:test';
import { released, today } from './libraries.mjs';
import { SETUPS, World } from './world.mjs';

const BUCKETS = [0, 9, 10, 49, 50, 99];

test('a released tab stays at the first share of a ramp, beside a new tab that follows it', async (t) => {
  const world = new World(t, SETUPS[0]);
  const step = (after, percentage) => ({
    at: new Date(world.clock.now() + after).toISOString(),
    percentage,
  });
  const ramp = [step(10_000, 50), step(20_000, 100)];
  world.backend.serve({ search: { enabled: true, rollout_percentage: 10, ramp } });
  const [old, fresh] = [
    await world.open(released, () => ({})),
    await world.open(today, () => ({})),
  ];
  const reached = ({ rc, config }) =>
    BUCKETS.filter((bucket) => {
      const { value, issue } = config.details(rc.rolloutKey('search', false, { bucket }));
      assert.equal(issue, undefined);
      return value;
    });

  for (const expected of [[0, 9], [0, 9, 10, 49], BUCKETS]) {
    assert.deepEqual([reached(old), reached(fresh)], [[0, 9], expected]);
    await world.clock.advance(10_000);
  }
  const relaunched = await world.open(released, () => ({}));
  assert.deepEqual(reached(relaunched), [0, 9]);
  // The release's `booleanKey` reads no percentage at all, with or without a ramp.
  const { config } = await world.open(released, () => ({}));
  const { value, issue } = config.details(released.booleanKey('search', false));
  assert.deepEqual([value, issue.code], [false, 'invalid-value']);
  world.assertNoFaults();
});
