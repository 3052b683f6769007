import { Provider, ProviderFatalError, ProviderNotReadyError } from '@openfeature/web-sdk';
import { createConfigClient, numberKey, stringKey } from 'ngx-liveconfig/core';
import { openFeatureSource } from 'ngx-liveconfig/open-feature';
import { FakeProvider, hanging, offline, ProviderWorld } from '../test-support/fake-provider';
import { collect, HOUR, MINUTE } from '../test-support/world';

describe('the provider of openFeatureSource', () => {
  const size = numberKey('size', 20);
  const user = stringKey('user', 'nobody');
  const keys = [size, user];
  let world: ProviderWorld;

  const wait = (time: number) => new Promise<void>((end) => world.clock.schedule(end, time));

  beforeEach(() => (world = new ProviderWorld()));
  afterEach(() => world.client?.destroy());

  it('is initialized once, told of each context and closed with the client', async () => {
    const client = await world.launchWith({}, { keys });
    await client.fetch({ force: true });
    await client.setContext({ id: 'bob' });
    client.destroy();
    expect(world.provider.calls).toEqual(['initialize ann', 'change ann bob', 'close']);
    expect(world.provider.events.getHandlers('PROVIDER_ERROR' as never)).toEqual([]);
  });

  it('gets a flat context without nulls, or the one that the app makes', async () => {
    const context = { id: 'ann', country: 'AT', userProperties: { plan: 'free', team: null } };
    await world.launchWith({}, { context });
    expect<unknown>(world.provider.context).toEqual({
      targetingKey: 'ann',
      country: 'AT',
      plan: 'free',
    });

    const source = openFeatureSource(world.provider, {
      context: async ({ id }) => ({ userId: id }),
    });
    await world.launch({ source });
    expect<unknown>(world.provider.context).toEqual({ targetingKey: 'ann', userId: 'ann' });
  });

  it('is told of the first context if its initialize takes none', async () => {
    const client = await world.launchWith({}, { keys }, { initialize: async () => undefined });
    expect(client.get(user)).toBe('ann');
  });

  it('is refused if it is none, or one for servers', () => {
    for (const given of [undefined, {}, Object.assign(new FakeProvider(), { runsOn: 'server' })]) {
      expect(() => openFeatureSource(given as Provider)).toThrowError(/OpenFeature web SDK/);
    }
  });

  it('is left alone in the mode local-only', async () => {
    await world.launchWith({}, { keys, loadMode: 'local-only' });
    world.client.destroy();
    expect(world.provider.calls).toEqual([]);
  });

  it('is started and followed within the minimum fetch interval', async () => {
    await world.launchWith({ size: 1 }, { keys });
    const client = await world.launchWith({ size: 2 }, { keys, minimumFetchInterval: HOUR });
    const sizes = collect(client.select(size));
    await world.change({ size: 3 });
    expect(sizes).toEqual([2, 3]);
  });

  it('has its own cache beside that of a provider with another name', async () => {
    const metadata = { name: 'other' };
    await world.launchWith({ size: 1 }, { keys });
    await world.launchWith({ size: 2 }, { keys }, { metadata });
    expect((await world.launchWith({}, { keys }, { load: offline })).get(size)).toBe(1);
    expect((await world.launchWith({}, { keys }, { load: offline, metadata })).get(size)).toBe(2);
  });

  it('is made again after its chunk failed to load', async () => {
    const create = jasmine.createSpy().and.callFake(offline);
    const client = await world.launch({ keys, source: openFeatureSource(create) });
    expect(world.status.fetch).toBe('failed');
    create.and.resolveTo(new FakeProvider({ size: 5 }));
    await world.clock.advance(MINUTE);
    expect([client.get(size), create.calls.count()]).toEqual([5, 2]);
  });

  describe('at a bad start', () => {
    beforeEach(() => world.launchWith({ size: 5 }, { keys }));

    it('leaves the cache in use, and is initialized again', async () => {
      const client = await world.launchWith({ size: 6 }, { keys }, { load: offline });
      expect([client.get(size), world.status.origin]).toEqual([5, 'cached']);
      expect(world.status.lastError?.message).toBe('The OpenFeature provider failed: No network.');
      world.provider.load = () => undefined;
      await world.clock.advance(MINUTE);
      expect([client.get(size), world.status.fetch]).toEqual([6, 'success']);
    });

    it('is not initialized again after a fatal error, until the context changes', async () => {
      const load = () => Promise.reject(new ProviderFatalError('Bad key'));
      const client = await world.launchWith({}, { keys }, { load });
      await world.clock.advance(HOUR);
      expect(world.provider.calls).toEqual(['initialize ann']);
      world.provider.load = () => undefined;
      await client.setContext({ id: 'bob' });
      expect(client.get(user)).toBe('bob');
    });

    it('does not hold up `ready` by hanging, and is heard the moment that it ends', async () => {
      const client = await world.launchWith({ size: 6 }, { keys }, { load: () => wait(10_100) });
      await world.clock.advance(3000);
      await expectAsync(client.ready).already.toBeResolved();
      await world.clock.advance(7000);
      expect([client.get(size), world.status.lastError?.code]).toEqual([5, 'timeout']);
      await world.clock.advance(100);
      expect([client.get(size), world.provider.calls]).toEqual([6, ['initialize ann']]);
    });

    it('can end a start that hangs by its ready event', async () => {
      const client = await world.launchWith({ size: 6 }, { keys: [size] }, { load: hanging });
      await world.clock.advance(HOUR);
      await world.emit('READY');
      expect([client.get(size), world.provider.calls]).toEqual([6, ['initialize ann']]);
    });

    it('is not believed after an error event, until it says that it is ready', async () => {
      const load = () => world.provider.events.emit('PROVIDER_ERROR' as never);
      const client = await world.launchWith({ size: 0 }, { keys }, { load });
      await world.clock.advance(MINUTE);
      expect([client.get(size), world.status.fetch]).toEqual([5, 'failed']);
      world.provider.values = { size: 6 };
      await world.emit('READY');
      expect(client.get(size)).toBe(6);
    });

    it('fails the fetch while it says for every flag that it is not ready', async () => {
      const answers = { size: new ProviderNotReadyError() };
      const client = await world.launchWith({}, { keys: [size] }, { answers });
      expect([client.get(size), world.status.fetch]).toEqual([5, 'failed']);
    });

    for (const latency of [undefined, 500]) {
      it(`does not empty the cache by knowing no flag, with a storage latency of ${latency}`, async () => {
        world.storage.latency = latency;
        const client = await world.launchWith({}, { keys: [size] });
        await world.clock.advance(MINUTE);
        expect([client.get(size), world.status.fetch]).toEqual([5, 'failed']);
        world.provider.load = () => (world.provider.values = { size: 6 });
        await world.clock.advance(HOUR);
        expect(client.get(size)).toBe(6);
      });
    }

    it('is believed when it knows the only flag but gives it no value', async () => {
      const answers = { size: { value: null } };
      const client = await world.launchWith({}, { keys: [size] }, { answers });
      expect([client.get(size), world.status.fetch]).toEqual([20, 'success']);
    });
  });

  describe('by its events', () => {
    beforeEach(() => world.launchWith({ size: 5 }, { keys }));

    it('fails the status until it recovers, and keeps the values', async () => {
      world.provider.values = {};
      await world.emit('ERROR', { message: 'Stream lost' });
      expect(world.status.lastError?.message).toContain('Stream lost');
      expect(world.client.get(size)).toBe(5);
      await world.change({ size: 6 });
      expect([world.client.get(size), world.status.fetch]).toEqual([6, 'success']);
    });

    it('says that its flags are stale', async () => {
      await world.emit('STALE', { message: 'Polling failed' });
      expect(world.issues()).toEqual([
        jasmine.stringContaining('has stale flags: Polling failed.'),
      ]);
      expect(world.client.get(size)).toBe(5);
    });

    it('has a change taken that comes while a fetch is ending', async () => {
      for (let ticks = 0; ticks < 25; ticks++) {
        void world.client.fetch({ force: true });
        for (let tick = 0; tick < ticks; tick++) await undefined;
        await world.change({ size: ticks });
        expect(world.client.get(size)).toBe(ticks);
      }
    });

    it('sets off no more evaluations from inside one', async () => {
      const { provider } = world;
      const resolve = provider.resolveNumberEvaluation.bind(provider);
      provider.resolveNumberEvaluation = (name, fallback) => {
        if (provider.evaluated.length < 100) provider.events.emit('PROVIDER_READY' as never);
        provider.events.emit('PROVIDER_ERROR' as never);
        return resolve(name, fallback);
      };
      provider.evaluated.length = 0;
      await world.change({ size: 6 });
      expect([provider.evaluated, world.status.fetch]).toEqual([['size', 'user'], 'success']);
    });
  });

  describe('at a change of user', () => {
    let users: string[];

    beforeEach(async () => {
      users = collect((await world.launchWith({}, { keys })).select(user));
    });

    it("never gives the last user's flags to the next while the change fails", async () => {
      world.provider.load = offline;
      expect((await world.client.setContext({ id: 'bob' })).outcome).toBe('failed');
      await world.emit('CONFIGURATION_CHANGED');
      world.provider.load = () => undefined;
      await world.clock.advance(MINUTE);
      expect(users).toEqual(['ann', 'nobody', 'bob']);
    });

    it('is not believed if it reports the failure by an event alone', async () => {
      const change = spyOn(world.provider, 'onContextChange').and.callFake(async () =>
        world.provider.events.emit('PROVIDER_ERROR' as never),
      );
      expect((await world.client.setContext({ id: 'bob' })).outcome).toBe('failed');
      change.and.callThrough();
      await world.clock.advance(MINUTE);
      expect(users).toEqual(['ann', 'nobody', 'bob']);
    });

    it('takes one change at a time, and skips users who have left', async () => {
      world.provider.load = ({ targetingKey }) => wait(targetingKey === 'bob' ? 900 : 100);
      for (const id of ['bob', 'cy', 'dee']) {
        void world.client.setContext({ id });
        await world.clock.advance(10);
      }
      await world.clock.advance(2000);
      expect(world.provider.calls.slice(1)).toEqual(['change ann bob', 'change bob dee']);
      expect(users).toEqual(['ann', 'nobody', 'dee']);
    });

    it('gets past a change that hangs, and mends what its late answer spoils', async () => {
      world.provider.load = ({ targetingKey }) => targetingKey === 'bob' && wait(5 * MINUTE);
      void world.client.setContext({ id: 'bob' });
      await world.clock.advance(10);
      void world.client.setContext({ id: 'cy' });
      await world.clock.advance(MINUTE);
      expect(users.at(-1)).toBe('cy');
      await world.clock.advance(HOUR);
      await world.emit('CONFIGURATION_CHANGED');
      expect(users).toEqual(['ann', 'nobody', 'cy']);
    });

    it('is heard when every change takes longer than the timeout', async () => {
      world.provider.load = () => wait(15_000);
      void world.client.setContext({ id: 'bob' });
      await world.clock.advance(MINUTE);
      expect([users, world.status.fetch]).toEqual([['ann', 'nobody', 'bob'], 'success']);
    });
  });

  describe('with several clients', () => {
    async function startAll(source: ReturnType<typeof openFeatureSource>, ids: string[]) {
      const clients = ids.map((id) =>
        createConfigClient(world.options({ source, keys, storage: undefined, context: { id } })),
      );
      clients.forEach((client) => void client.start());
      await world.clock.advance(1000);
      return clients;
    }

    it('gives each its own flags from one instance, and is closed by the last', async () => {
      const { provider } = world;
      provider.load = () => wait(100);
      const source = openFeatureSource(provider);
      const clients = await startAll(source, ['ann', 'bob']);
      expect(clients.map((client) => client.get(user))).toEqual(['ann', 'bob']);
      clients[0].destroy();
      expect(provider.calls).not.toContain('close');
      clients[1].destroy();
      expect(provider.calls.at(-1)).toBe('close');

      [world.client] = await startAll(source, ['cy']);
      expect(world.client.get(user)).toBe('cy');
    });

    it('does not pass between them without end if each change of context sets off an event', async () => {
      const { provider } = world;
      const emit = () => provider.events.emit('PROVIDER_CONFIGURATION_CHANGED' as never);
      provider.load = () => void wait(100).then(emit);
      const clients = await startAll(openFeatureSource(provider), ['ann', 'bob']);
      expect(provider.calls).toEqual(['initialize ann', 'change ann bob']);
      clients.forEach((client) => client.destroy());
    });

    it('tells each of a change if it keeps no context', async () => {
      Object.assign(world.provider, { onContextChange: undefined });
      const clients = await startAll(openFeatureSource(world.provider), ['ann', 'bob']);
      await world.change({ size: 6 });
      expect(clients.map((client) => client.get(size))).toEqual([6, 6]);
      clients.forEach((client) => client.destroy());
    });

    it('is made for each by a function', async () => {
      const made: FakeProvider[] = [];
      const source = openFeatureSource(() => made[made.push(new FakeProvider()) - 1]);
      (await startAll(source, ['ann', 'bob'])).forEach((client) => client.destroy());
      expect(made.map(({ calls }) => calls)).toEqual([
        ['initialize ann', 'close'],
        ['initialize bob', 'close'],
      ]);
    });
  });
});
