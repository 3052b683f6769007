import * as z from 'zod/mini';
import { booleanKey, customKey, jsonKey, not, numberKey, stringKey } from 'ngx-liveconfig/core';
import { collect, current, World } from '../../test-support/world';

describe('layers', () => {
  const size = numberKey('size', 20);
  const title = stringKey('title', 'own');
  const payments = booleanKey('payments', true, { activation: 'immediate' });
  let world: World;
  beforeEach(() => (world = new World()));

  describe('order', () => {
    it('takes 0, false and empty text for values, and null or a missing name for the default', async () => {
      const client = await world.launch({ keys: [size, title, payments] });
      await world.publish({ size: 0, title: '', payments: false });
      expect(client.getAll()).toEqual({ size: 0, title: '', payments: false });
      await world.publish({ size: null });
      expect(client.getAll()).toEqual({ size: 20, title: 'own', payments: true });
      expect(client.details(size)).toEqual({ value: 20, source: 'default' });
    });

    it('lays bundled defaults over those of the keys, and lets the app replace them', async () => {
      const client = await world.launch({
        keys: [size, title],
        defaults: { size: '30', title: null },
      });
      const sizes = collect(client.select(size));
      expect(current(client.defaults$).values).toEqual({ size: '30', title: 'own' });
      client.setDefaults({ size: 40 });
      client.setDefaults({ size: 'many' });
      expect(sizes).toEqual([30, 40, 20]);
      expect(client.details(size).issue?.code).toBe('invalid-value');
    });

    it('reads one layer only', async () => {
      const client = await world.launch({ activation: 'manual', defaults: { size: 1 } });
      const read = () =>
        (['default', 'fetched', 'active'] as const).map((layer) =>
          client.getFromLayer(size, layer),
        );
      await world.publish({ size: '2', payments: false });
      expect(read()).toEqual([1, 2, undefined]);
      client.activate();
      await world.publish({ size: 'bad', payments: false });
      expect(read()).toEqual([1, undefined, 2]);
      expect(client.getFromLayer(not(payments), 'default')).toBeFalse();
      expect(client.getFromLayer(not(payments), 'fetched')).toBeTrue();
    });

    it('reads by name: decoded if a key has the name, else raw', async () => {
      const client = await world.launch({ keys: [size], defaults: { extra: 1 } });
      await world.publish({ size: '5', other: '5' });
      expect(['size', 'other', 'extra', 'none'].map(client.getByName)).toEqual([
        5,
        '5',
        1,
        undefined,
      ]);
    });

    it('treats __proto__ and constructor as plain names, across a restart', async () => {
      const client = await world.launch();
      expect(client.get(stringKey('constructor', 'own'))).toBe('own');
      expect(client.getByName('toString')).toBeUndefined();
      await world.publish(JSON.parse('{"__proto__":{"size":1},"constructor":"a"}'));
      const restarted = world.create();
      expect(restarted.getByName('__proto__')).toEqual({ size: 1 });
      expect(restarted.getByName('constructor')).toBe('a');
      expect(restarted.get(size)).toBe(20);
      expect(Object.keys(restarted.getAll())).toEqual(['size', '__proto__', 'constructor']);
    });
  });

  describe('a bad value', () => {
    it('keeps the last valid one across a restart, is reported, and gives way to a good one', async () => {
      const keys = { size, title };
      await world.cache({ size: 1, title: 'v1' }, { keys });
      world.backend.values = { size: 'abc', title: 'v2' };
      await world.launch({ keys });
      expect(world.eventsOf('key-issue').map(({ name }) => name)).toEqual(['size']);

      const client = await world.launch({ keys });
      expect(client.getAll()).toEqual({ size: 1, title: 'v2' });
      expect(client.details(size)).toEqual({
        value: 1,
        source: 'remote',
        issue: jasmine.any(Error),
      });
      await world.publish({ size: 3 });
      expect(client.details(size)).toEqual({ value: 3, source: 'remote' });
    });

    it('changes nothing however many follow each other', async () => {
      const client = await world.launch({ keys: [size] });
      await world.publish({ size: 1 });
      const seen = collect(client.select(size));
      for (const bad of ['abc', '10s', '', '1,5', {}, [], true]) await world.publish({ size: bad });
      expect(seen).toEqual([1]);
      expect(world.eventsOf('key-issue').length).toBe(7);
    });

    it('is passed over for a key that is first used later', async () => {
      await world.launch();
      for (const value of [1, 2, 'bad', 'worse']) await world.publish({ size: value });
      expect(world.create().get(size)).toBe(2);
    });

    it('does not bring back a value that had been removed', async () => {
      const client = await world.launch({ keys: [size] });
      for (const values of [{ size: 1 }, {}, { size: 'bad' }]) await world.publish(values);
      expect(client.get(size)).toBe(20);
    });

    it('falls back to a good one that storage gives only after the fetch', async () => {
      await world.cache({ size: 1, title: 'v1' });
      world.storage.latency = 100;
      world.backend.values = { size: 'bad', title: 'v2' };
      const client = await world.launch({ keys: [size, title] });
      await world.clock.advance(1000);
      expect(client.getAll()).toEqual({ size: 1, title: 'v2' });
      world.storage.latency = undefined;
      expect(world.create({ keys: [size, title] }).getAll()).toEqual({ size: 1, title: 'v2' });
    });
  });

  describe('activation', () => {
    it('shows a subscriber of one key the new values of all the others', async () => {
      const client = await world.launch();
      const seen: unknown[] = [];
      client.select(size).subscribe((value) => seen.push([value, client.get(title)]));
      client.select(title).subscribe((value) => seen.push([client.get(size), value]));
      await world.publish({ size: 1, title: 'v1' });
      expect(seen).toEqual([
        [20, 'own'],
        [20, 'own'],
        [1, 'v1'],
        [1, 'v1'],
      ]);
    });

    it('never shows an older value after a newer one when a subscriber changes the state', async () => {
      const client = await world.launch();
      client.select(size).subscribe((value) => value === 1 && client.setDefaults({ size: 2 }));
      const seen = collect(client.select(size));
      client.setDefaults({ size: 1 });
      expect(seen).toEqual([20, 2]);
    });

    it('notifies changed keys only, and keeps the identity of equal JSON', async () => {
      const banner = jsonKey('banner', z.object({ a: z.number(), b: z.number() }));
      world.backend.values = { banner: { a: 1, b: 2 }, size: 1 };
      const client = await world.launch();
      const banners = collect(client.select(banner));
      const sizes = collect(client.select(size));
      await world.publish({ banner: '{ "b": 2, "a": 1 }', size: '1' });
      await world.publish({ banner: { b: 2, a: 1 }, size: 2 });
      expect(banners.length).toBe(1);
      expect(client.get(banner)).toBe(banners[0]);
      expect(sizes).toEqual([1, 2]);
    });

    it('decodes once per change, not once per read', async () => {
      const decode = jasmine.createSpy().and.callFake(String);
      const key = customKey('k', decode);
      const client = await world.launch({ keys: [key] });
      for (const values of [{ k: 1 }, { k: 1, other: 1 }, { k: 2 }]) {
        await world.publish(values);
        client.get(key);
        client.details(key);
      }
      expect(decode.calls.allArgs()).toEqual([[1], [2]]);
    });

    it('does not let a source change values after it has handed them over', async () => {
      const values = { list: [1] };
      const client = await world.launch();
      await world.publish(values);
      values.list.push(2);
      expect(client.getByName('list')).toEqual([1]);
      expect(Object.isFrozen(current(client.active$).values)).toBeTrue();
    });

    it('hands out nothing of the cache that could be changed', async () => {
      await world.cache({ payments: true, nested: { list: [1] } });
      const isFrozen = (nested: unknown) =>
        Object.isFrozen(nested) && Object.isFrozen((nested as { list: [] }).list);
      const key = customKey('nested', isFrozen);
      expect([
        world.create().get(key),
        world.create().getFromLayer(key, 'fetched'),
        isFrozen(world.create().getByName('nested')),
        isFrozen(world.create().getAll()['nested']),
        isFrozen(current(world.create().active$).values['nested']),
        isFrozen(current(world.create().fetched$).values['nested']),
      ]).toEqual(Array(6).fill(true));

      world.backend.values = { payments: false };
      const client = await world.launch({ keys: [payments], activation: 'manual' });
      expect(client.get(payments)).toBeFalse();
      expect(isFrozen(current(client.active$).values['nested'])).toBeTrue();
    });

    it('waits for activate() under the manual policy, across a restart too', async () => {
      await world.cache({ size: 1, title: 'gone' });
      world.backend.values = { size: 2 };
      await world.launch({ activation: 'manual' });
      const client = await world.launch({ activation: 'manual' });
      const pending = collect(client.pendingKeys$);
      expect(client.get(size)).toBe(1);
      expect(current(client.status$).origin).toBe('cached');

      expect(client.activate()).toEqual(['size', 'title']);
      expect(client.activate()).toEqual([]);
      expect(pending).toEqual([['size', 'title'], []]);
      expect(current(client.status$).origin).toBe('remote');
      expect(world.create({ activation: 'manual' }).get(size)).toBe(2);
    });

    it('waits for the next launch under that policy', async () => {
      world.backend.values = { size: 1 };
      expect((await world.launch({ activation: 'next-launch' })).get(size)).toBe(20);
      world.backend.values = { size: 2 };
      expect((await world.launch({ activation: 'next-launch' })).get(size)).toBe(1);
      expect(world.create({ activation: 'next-launch' }).get(size)).toBe(2);
    });

    it('activates whatever the policy with fetchAndActivate()', async () => {
      const client = await world.launch({ activation: 'manual' });
      world.backend.values = { size: 1 };
      expect(await client.fetchAndActivate()).toEqual({ outcome: 'updated' });
      expect(client.get(size)).toBe(1);
      expect(world.eventsOf('activated').map(({ names }) => names)).toEqual([['size']]);
    });

    for (const activation of ['manual', 'next-launch'] as const) {
      it(`lets an immediate key pass the ${activation} policy, both ways`, async () => {
        const client = await world.launch({ activation, keys: [payments] });
        await world.publish({ payments: false, size: 1 });
        expect([client.get(payments), client.get(size)]).toEqual([false, 20]);
        expect(current(client.pendingKeys$)).toEqual(['size']);
        await world.publish({ size: 1 });
        expect(client.get(payments)).toBeTrue();
      });
    }

    it('lets an immediate key pass when it is first used later', async () => {
      const client = await world.launch({ activation: 'manual' });
      await world.publish({ payments: false });
      const pending = collect(client.pendingKeys$);
      expect(client.get(payments)).toBeFalse();
      await world.clock.advance(0);
      expect(pending).toEqual([['payments'], []]);
    });
  });

  describe('limits', () => {
    const nested = (depth: number): unknown => (depth ? [nested(depth - 1)] : 1);
    const many = (count: number) =>
      Object.fromEntries(Array.from({ length: count }, (_, i) => [`k${i}`, i]));
    const cyclic: Record<string, unknown> = {};
    cyclic['self'] = cyclic;

    it('accepts 50,000 keys and 64 levels', async () => {
      await world.launch();
      await world.publish({ deep: nested(63) });
      expect((await world.publish({ ...many(49_999), deep: nested(62) })).outcome).toBe('updated');
      expect(world.create().getByName('k49998')).toBe(49_998);
    });

    it('refuses more, and keeps the old values', async () => {
      world.backend.values = { size: 1 };
      const client = await world.launch();
      for (const values of [
        many(50_001),
        { deep: nested(64) },
        cyclic,
        { big: 'x'.repeat(2 ** 24) },
      ]) {
        expect((await world.publish(values)).error?.code).toBe('limit-exceeded');
      }
      expect(client.get(size)).toBe(1);
    });
  });
});
