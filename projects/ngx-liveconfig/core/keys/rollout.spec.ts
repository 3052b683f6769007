import { sha256 as reference } from '@noble/hashes/sha2.js';
import fc from 'fast-check';
import { booleanKey } from 'ngx-liveconfig/core';
import { rolloutKey } from 'ngx-liveconfig/targeting';
import { collect, World } from '../../test-support/world';
import { percentileOf } from './rollout';

describe('a boolean key with a percentage', () => {
  const search = booleanKey('search', false);
  const share = (rollout_percentage: unknown) => ({ enabled: true, rollout_percentage });
  let world: World;
  beforeEach(() => (world = new World()));

  it('places users as the SHA-256 of a library does, for any name and id', () => {
    const text = fc.string({ unit: 'grapheme', maxLength: 80, size: 'max' });
    const property = fc.property(text, text, (name, id) => {
      const bytes = reference(new TextEncoder().encode(`${name}.${id}`));
      const whole = bytes.reduce((sum, byte) => sum * 256n + BigInt(byte), 0n);
      return percentileOf(name, id) === Number(whole % 100_000_000n) / 1e6;
    });
    expect(fc.check(property, { seed: 1, numRuns: 2000 }).counterexample).toBeNull();
  });

  it('is on for a tenth, the same users as rolloutKey, as soon as the user changes', () => {
    const client = world.create({ loadMode: 'local-only', defaults: { search: share(10) } });
    const keys = [search, rolloutKey('search')];
    let [on, differing] = [0, 0];
    for (let user = 0; user < 5000; user++) {
      void client.setContext({ id: `user-${user}` });
      const [plain, rollout] = keys.map(client.get);
      on += +plain;
      differing += +(plain !== rollout);
    }
    expect([Math.round(on / 50), differing]).toEqual([10, 0]);
  });

  it('reads it as text, and from the cache at the first read', async () => {
    // This user stands at 44.55 for this name.
    const [key, context] = [booleanKey('seed', false), { id: 'user-1' }];
    for (const percent of [44, 45]) {
      await world.cache({ seed: JSON.stringify(share(`${percent}`)) }, { context });
      const client = world.create({ context });
      expect([client.get(key), client.getFromLayer(key, 'fetched')]).toEqual([
        percent > 44,
        percent > 44,
      ]);
    }
  });

  it('is never on for a guest by an id that slow storage then replaces', async () => {
    const keys = Array.from({ length: 30 }, (_, index) => booleanKey(`flag${index}`, false));
    world.backend.values = Object.fromEntries(keys.map(({ name }) => [name, share(50)]));
    const expected = keys
      .map((await world.launch()).get)
      .map((isOn) => (isOn ? [false, true] : [false]));
    world.storage.latency = 500;
    const client = await world.launch();
    const seen = keys.map((key) => collect(client.select(key)));
    await world.clock.advance(1000);
    expect(seen).toEqual(expected);
  });

  for (const raw of [
    share(101),
    share(''),
    { enabled: true, percent: 5 },
    { enabled: true, strategies: [1] },
    {},
  ]) {
    it(`keeps its last value for ${JSON.stringify(raw)}`, async () => {
      const client = await world.launch({ keys: [search] });
      await world.publish({ search: false });
      await world.publish({ search: raw });
      expect([client.get(search), client.details(search).issue?.code]).toEqual([
        false,
        'invalid-value',
      ]);
    });
  }
});
