import { allOf, booleanKey } from 'ngx-liveconfig/core';
import { rolloutKey } from 'ngx-liveconfig/targeting';
import { collect, World } from '../test-support/world';

describe('rolloutKey', () => {
  const search = rolloutKey('search');
  const share = (rollout_percentage: unknown) => ({ enabled: true, rollout_percentage });
  let world: World;

  beforeEach(() => (world = new World()));
  afterEach(() => world.client.destroy());

  it('reads booleans and objects, native or as text', async () => {
    const client = await world.launch();
    const on = [
      true,
      'yes',
      { enabled: true },
      share(100),
      ' {"enabled":"true","rollout_percentage":"100"}',
    ];
    const off = [false, 'false', { enabled: false, rollout_percentage: 100 }, share(0), null];
    for (const raw of [...on, ...off]) {
      await world.publish({ search: raw });
      expect(client.details(search))
        .withContext(JSON.stringify(raw))
        .toEqual({ value: on.includes(raw as never), source: raw === null ? 'default' : 'remote' });
    }
  });

  it('passes over fields that it does not know, as notes of the team', async () => {
    const client = await world.launch();
    const noted = { ...share(100), start_date: '2029-01-01', roles: ['owner'], rules: 'See wiki' };
    for (const raw of [noted, JSON.stringify(noted)]) {
      await world.publish({ search: raw });
      expect(client.details(search)).toEqual({ value: true, source: 'remote' });
    }
  });

  it('keeps the last good value for a bad one', async () => {
    const client = await world.launch();
    await world.publish({ search: false });
    for (const raw of [
      share(101),
      share('a lot'),
      { enabled: true, rolloutPercentage: 5 },
      {},
      [],
      '{',
      25,
    ]) {
      await world.publish({ search: raw });
      expect([client.get(search), client.details(search).issue?.code])
        .withContext(JSON.stringify(raw))
        .toEqual([false, 'invalid-value']);
    }
  });

  it('has a default', async () => {
    const client = await world.launch();
    expect([
      client.get(search),
      client.get(rolloutKey('other', true)),
      rolloutKey('other', true).defaultValue,
    ]).toEqual([false, true, true]);
  });

  it('gives its share within half a point, independently of other flags, and only grows', async () => {
    const keys = [search, rolloutKey('other')];
    const client = await world.launch({
      loadMode: 'local-only',
      defaults: { search: share(10), other: share(50) },
    });
    const grown = new World().create({ loadMode: 'local-only', defaults: { search: share(50) } });
    const counts = { search: 0, other: 0, both: 0, grown: 0, lost: 0 };
    for (let user = 0; user < 100_000; user++) {
      const switches = [client, grown].map((each) => each.setContext({ id: `user-${user}` }));
      const [a, b, c] = [client.get(keys[0]), client.get(keys[1]), grown.get(search)];
      const hits = { search: a, other: b, both: a && b, grown: c, lost: a && !c };
      for (const name of Object.keys(hits) as (keyof typeof hits)[]) counts[name] += +hits[name];
      // Firefox slows to a crawl with 200,000 calls pending.
      await Promise.all(switches);
    }
    grown.destroy();
    expect(counts.lost).toBe(0);
    for (const [name, percent] of Object.entries({ search: 10, other: 50, both: 5, grown: 50 })) {
      expect(Math.abs(counts[name as keyof typeof counts] / 1000 - percent))
        .withContext(name)
        .toBeLessThan(0.5);
    }
  }, 600_000);

  it('follows a change of user at once, inside a derived key too', async () => {
    // The buckets of these ids for the seed "seed" are 44.55 and, for the second, above 45.
    const key = allOf(rolloutKey('seed'), booleanKey('on', true));
    world.backend.values = { seed: share(45) };
    const client = await world.launch({ context: { id: 'user-1' } });
    const seen = collect(client.select(key));
    await world.publish({ seed: share(44) });
    await world.publish({ seed: share(45) });
    world.backend.latency = Infinity;
    void client.setContext({ id: 'user-2' });
    expect([seen, client.getFromLayer(key, 'fetched')]).toEqual([
      [true, false, true, false],
      undefined,
    ]);
    expect(client.getFromLayer(rolloutKey('seed'), 'fetched')).toBeFalse();
  });

  it('keeps a visitor in their bucket, also if slow storage gives the installation id late', async () => {
    const keys = Array.from({ length: 30 }, (_, index) => rolloutKey(`flag${index}`));
    world.backend.values = Object.fromEntries(keys.map((_, index) => [`flag${index}`, share(50)]));
    const first = keys.map((await world.launch()).get);
    world.storage.latency = 500;
    const client = await world.launch();
    expect(keys.map(client.get)).not.toEqual(first);
    await world.clock.advance(500);
    expect(keys.map(client.get)).toEqual(first);
  });

  it("takes the app's own bucket", async () => {
    world.backend.values = { search: share(25) };
    const client = await world.launch({ context: { signals: { bucket: 3 } } });
    const read = (bucket: Parameters<typeof rolloutKey>[2]) =>
      client.details(rolloutKey('search', false, bucket));
    expect([24, 25].map((bucket) => read({ bucket }).value)).toEqual([true, false]);
    expect(read({ bucket: ({ signals }) => Number(signals?.['bucket']) }).value).toBeTrue();
    expect(read({ bucket: 100 }).issue?.message).toContain('not 0 to 99');
  });
});
