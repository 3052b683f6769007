import { ConfigStorage, numberKey } from 'ngx-liveconfig/core';
import { CONFIG_RECORD } from '../../test-support/fake-storage';
import { collect, current, HOUR, World } from '../../test-support/world';
import fixture from './format-1.fixture.json';

describe('storage', () => {
  const size = numberKey('size', 20);
  const issues = () => world.eventsOf('storage-issue').map(({ error }) => error.code);
  let world: World;
  beforeEach(() => {
    world = new World();
    world.backend.values = { size: 1 };
  });

  it('opens the records of format 1, whole', async () => {
    for (const record of fixture) world.storage.items.set(record.name, JSON.stringify(record));
    world.backend.perContext = true;
    world.backend.latency = Infinity;
    const client = await world.launch({ activation: 'manual', minimumFetchInterval: HOUR });

    expect(client.details(size)).toEqual({
      value: 12,
      source: 'remote',
      issue: jasmine.any(Error),
    });
    expect(current(client.active$)).toEqual({
      values: { size: 'twelve', banner: { text: 'Grüße' } },
      version: '2',
      meta: undefined,
      receivedAt: 1893455000000,
    });
    expect(current(client.fetched$).meta).toEqual({ note: 'kept' });
    expect(current(client.pendingKeys$)).toEqual(['size']);
    expect(current(client.status$).lastSuccessAt).toBe(1893455900000);
    expect(world.backend.requests).toEqual([]);
    await world.clock.advance(30_000);
    expect(world.backend.requests.map(({ context, marker }) => [context.id, marker])).toEqual([
      ['k3v9x0q2m7c5z1b8n4w6ty', '"etag-3"'],
    ]);
    expect(issues()).toEqual([]);
  });

  for (const minimumFetchInterval of [0, HOUR]) {
    it(`fetches and starts on time when a read never settles, with interval ${minimumFetchInterval}`, async () => {
      world.storage.latency = Infinity;
      const client = await world.launch({ minimumFetchInterval });
      await world.clock.advance(minimumFetchInterval && 100);
      expect(client.get(size)).toBe(1);
      await world.clock.advance(10_000);
      expect((await client.ready).startupDuration).toBe(3000);
      expect(issues()).toEqual(['storage-failed']);
    });
  }

  it('never lets a late read replace something newer', async () => {
    await world.cache({ size: 1 });
    world.backend.values = { size: 2 };
    world.storage.latency = 500;
    const seen = collect((await world.launch()).select(size));
    await world.clock.advance(2000);
    expect(seen).toEqual([2]);
    world.storage.latency = undefined;
    expect(world.create().get(size)).toBe(2);
  });

  it('restores the active layer from a late read, and keeps the newer fetched one', async () => {
    await world.cache({ size: 1 });
    world.backend.values = { size: 2 };
    world.storage.latency = 500;
    const client = await world.launch({ activation: 'manual' });
    await world.clock.advance(500);
    expect([client.get(size), client.getFromLayer(size, 'fetched')]).toEqual([1, 2]);
  });

  it('ends with the newest record when writes land out of order', async () => {
    world.storage.latency = 0;
    await world.launch();
    world.storage.latency = 500;
    await world.publish({ size: 2 });
    world.storage.latency = 10;
    await world.publish({ size: 3 });
    await world.clock.advance(2000);
    world.storage.latency = undefined;
    expect(world.create().get(size)).toBe(3);
  });

  for (const latency of [undefined, 10]) {
    it(`runs from memory, with one event, when ${latency ? 'slow' : 'synchronous'} storage always fails`, async () => {
      Object.assign(world.storage, { latency, failReads: true, failWrites: true });
      const client = await world.launch();
      await world.clock.advance(100);
      await world.publish({ size: 2 });
      await world.clock.advance(100);
      expect(client.get(size)).toBe(2);
      expect(issues()).toEqual(['storage-failed']);
    });
  }

  it('keeps the last whole record when the quota is full', async () => {
    await world.cache({ size: 1 });
    world.storage.failWrites = true;
    await world.launch();
    await world.publish({ size: 2 });
    expect(issues()).toEqual(['storage-failed']);
    expect(world.create().get(size)).toBe(1);
  });

  const damages: Record<string, (text: string) => string> = {
    'cut short': (text) => text.slice(0, -20),
    "another app's": (text) => text.replace(':app:', ':other:'),
    'some other JSON': () => '{"theme":"dark"}',
    null: () => 'null',
    'of the wrong shape': (text) => text.replace('"values":{"size":1}', '"values":[1]'),
    'without a revision': (text) => text.replace('"revision"', '"rev"'),
  };
  for (const [label, damage] of Object.entries(damages)) {
    it(`reports once, runs and heals when the record is ${label}`, async () => {
      await world.cache({ size: 1 });
      world.storage.items.set(CONFIG_RECORD, damage(world.storage.items.get(CONFIG_RECORD)!));
      const client = world.create();
      expect(client.get(size)).toBe(20);
      await client.start();
      expect(issues()).toEqual(['storage-corrupt']);
      expect(world.create().get(size)).toBe(1);
    });
  }

  const newer = '{"format":2,"anything":true}';
  for (const latency of [undefined, 500]) {
    it(`leaves a record of a newer format alone in ${latency ? 'slow' : 'synchronous'} storage`, async () => {
      world.storage.items.set(CONFIG_RECORD, newer);
      world.storage.latency = latency;
      const client = await world.launch();
      await world.clock.advance(2000);
      expect(client.get(size)).toBe(1);
      expect(world.storage.items.get(CONFIG_RECORD)).toBe(newer);
      expect(issues()).toEqual(['storage-newer']);
    });
  }

  it('replaces nothing if the client is destroyed before storage answers', async () => {
    await world.cache({ size: 5 });
    const stored = world.storage.text;
    world.storage.latency = 500;
    (await world.launch({ random: () => 0.25 })).destroy();
    await world.clock.advance(2000);
    expect(world.storage.text).toBe(stored);
  });

  it('leaves alone what a newer app in another tab has written since', async () => {
    await world.launch();
    world.storage.items.set(CONFIG_RECORD, newer);
    await world.publish({ size: 2 });
    expect(world.storage.items.get(CONFIG_RECORD)).toBe(newer);
  });

  it('outranks what another tab has written since, also after the clock was set back', async () => {
    const stored = () => JSON.parse(world.storage.items.get(CONFIG_RECORD)!);
    await world.launch();
    const revision = stored().revision + HOUR;
    world.storage.items.set(CONFIG_RECORD, JSON.stringify({ ...stored(), revision }));
    await world.publish({ size: 2 });
    expect([stored().data.fetched.values, stored().revision]).toEqual([{ size: 2 }, revision + 1]);
  });

  it('keeps apps and environments apart', async () => {
    await world.cache({ size: 1 }, { context: { appId: 'shop', environment: 'staging' } });
    const read = (appId: string, environment: string) =>
      world.create({ context: { appId, environment } }).get(size);
    expect([read('shop', 'staging'), read('shop', 'production'), read('blog', 'staging')]).toEqual([
      1, 20, 20,
    ]);
  });

  it('does not grow with the number of changes', async () => {
    await world.launch();
    const sizes = [];
    for (let i = 100; i < 200; i++) {
      await world.publish({ size: i, [`name${i}`]: i });
      sizes.push(world.storage.text.length);
    }
    expect(sizes[99]).toBe(sizes[10]);
  });

  it('takes localStorage as it is', async () => {
    const storage: ConfigStorage = localStorage;
    await world.cache({ size: 1 }, { storage });
    expect(world.create({ storage }).get(size)).toBe(1);
    localStorage.clear();
  });
});
