import { VirtualTimeScheduler } from 'rxjs';
import {
  booleanKey,
  ConfigOptions,
  ConfigStatus,
  createConfigClient,
  stringKey,
} from 'ngx-liveconfig/core';
import { CONFIG_RECORD } from '../../test-support/fake-storage';
import { collect, current, HOUR, MINUTE, World } from '../../test-support/world';

describe('start-up', () => {
  const title = stringKey('title', 'own');
  const flag = booleanKey('flag', false);
  let world: World;
  beforeEach(() => (world = new World()));

  for (const held of ['nothing', 'cached', 'bundled'] as const) {
    for (const answer of [200, 500, 'no answer'] as const) {
      it(`resolves ready once, with the true origin, given ${held} values and ${answer}`, async () => {
        if (held === 'cached') await world.cache({ title: 'cached' });
        world.backend.values = { title: 'remote' };
        if (answer === 500) world.backend.failWith(500);
        if (answer === 'no answer') world.backend.latency = Infinity;
        const client = await world.launch({
          defaults: held === 'bundled' ? { title: 'bundled' } : {},
        });
        await world.clock.advance(MINUTE);

        expect(await client.ready).toEqual(
          jasmine.objectContaining<ConfigStatus>({
            origin: answer === 200 ? 'remote' : held === 'cached' ? 'cached' : 'default',
            fetch: answer === 200 ? 'success' : answer === 500 ? 'failed' : 'pending',
            loading: false,
            startupDuration: answer === 'no answer' ? 3000 : 0,
          }),
        );
        expect(client.get(title)).toBe(
          answer === 200 ? 'remote' : held === 'nothing' ? 'own' : held,
        );
        expect(world.eventsOf('ready').length).toBe(1);
      });
    }
  }

  it('starts without a backend that fails for a minute, and applies its late success', async () => {
    world.backend.values = { flag: true };
    world.backend.failWith(500);
    const client = await world.launch();
    await world.clock.advance(MINUTE);
    expect(current(client.status$).lastError?.status).toBe(500);
    expect((await client.ready).origin).toBe('default');

    world.backend.error = undefined;
    await world.clock.advance(2 * MINUTE);
    expect(client.get(flag)).toBeTrue();
    expect(current(client.status$)).toEqual(
      jasmine.objectContaining({
        lateSuccess: true,
        lastError: undefined,
        lastSuccessAt: jasmine.any(Number),
      }),
    );
  });

  it('gives a late subscriber the current state at once', async () => {
    world.backend.values = { flag: true };
    world.backend.version = '7';
    const client = await world.launch({ keys: { flag } });
    await world.clock.advance(5000);
    expect(collect(client.select(flag))).toEqual([true]);
    expect(current(client.defaults$).values).toEqual({ flag: false });
    expect(current(client.fetched$).version).toBe('7');
    expect(current(client.active$).values).toEqual({ flag: true });
    expect(current(client.status$)).toEqual(
      jasmine.objectContaining({ origin: 'remote', lateSuccess: false }),
    );
  });

  it('gives the cached value on the first read when storage is synchronous', async () => {
    await world.cache({ flag: true });
    const client = world.create();
    expect(client.get(flag)).toBeTrue();
    expect(current(client.status$)).toEqual(
      jasmine.objectContaining({ origin: 'cached', fetch: 'none', loading: false }),
    );
  });

  for (const latency of [10, 500]) {
    it(`keeps the cache when the fetch fails ${latency < 100 ? 'before' : 'after'} storage answers`, async () => {
      await world.cache({ flag: true });
      const stored = world.storage.items.get(CONFIG_RECORD);
      world.storage.latency = 100;
      world.backend.latency = latency;
      world.backend.failWith(500);
      const client = await world.launch();
      await world.clock.advance(1000);
      expect(client.get(flag)).toBeTrue();
      expect((await client.ready).origin).toBe('cached');
      expect(world.storage.items.get(CONFIG_RECORD)).toBe(stored);
    });
  }

  it('fetches once however often it is started', async () => {
    const client = await world.launch();
    expect(client.start()).toBe(client.ready);
    expect(world.backend.requests.length).toBe(1);
  });

  it('never fetches in local-only mode', async () => {
    await world.cache({ flag: true });
    const client = await world.launch({ loadMode: 'local-only' });
    expect(await client.fetch({ force: true })).toEqual({ outcome: 'throttled' });
    await client.setContext({ id: 'a' });
    expect((await client.ready).origin).toBe('cached');
    expect(world.backend.requests).toEqual([]);
  });

  it('neither reads nor writes the cache in remote-only mode', async () => {
    await world.cache({ title: 'cached' });
    world.backend.values = { title: 'fresh' };
    const client = world.create({ loadMode: 'remote-only' });
    expect(client.get(title)).toBe('own');
    await client.start();
    expect(client.get(title)).toBe('fresh');
    expect(world.storage.text).not.toContain('fresh');
  });

  it('ignores a cache older than maxCacheAge', async () => {
    await world.cache({ flag: true });
    await world.clock.advance(HOUR);
    expect(world.create({ maxCacheAge: HOUR }).get(flag)).toBeTrue();
    expect(world.create({ maxCacheAge: HOUR - 1 }).get(flag)).toBeFalse();
  });

  it('runs on an RxJS scheduler', async () => {
    const scheduler = new VirtualTimeScheduler(undefined, 5000);
    world.backend.latency = Infinity;
    const ready = world.create({ scheduler }).start();
    scheduler.flush();
    expect((await ready).startupDuration).toBe(3000);
  });

  it('ends requests, timers and observables when destroyed, and keeps its values', async () => {
    await world.cache({ flag: true });
    world.backend.latency = Infinity;
    const client = await world.launch();
    const complete = jasmine.createSpy();
    client.select(flag).subscribe({ complete });
    const result = client.fetch();
    client.destroy();

    expect((await result).error?.code).toBe('destroyed');
    expect((await client.ready).origin).toBe('cached');
    expect(world.backend.requests[0].signal.aborted).toBeTrue();
    expect(complete).toHaveBeenCalledTimes(1);
    expect(world.clock.pendingTimers).toBe(0);
    expect(world.online$.observed).toBeFalse();
    expect(collect(client.select(flag))).toEqual([true]);
  });

  it('says which option is wrong', () => {
    const create = (options: object) => () =>
      createConfigClient(world.options(options as Partial<ConfigOptions>));
    expect(create({ source: '/config.json' })).toThrowError(/"source".*httpSource/);
    expect(create({ activation: 'later' })).toThrowError(/"activation" is "later"/);
    expect(create({ readyTimeout: -1 })).toThrowError(/"readyTimeout" is -1/);
    expect(create({ keys: { flag: true } })).toThrowError(/"flag".*no key/);
  });

  describe('logging', () => {
    beforeEach(() => world.backend.failWith(500));

    it('warns on the console in development', async () => {
      const warn = spyOn(console, 'warn');
      await world.launch({ logger: undefined });
      expect(warn).toHaveBeenCalledOnceWith(jasmine.stringContaining('Answered 500.'));
    });

    it('is quiet in production', async () => {
      const warn = spyOn(console, 'warn');
      const scope = globalThis as { ngDevMode?: unknown };
      const { ngDevMode } = scope;
      scope.ngDevMode = false;
      await world.launch({ logger: undefined }).finally(() => (scope.ngDevMode = ngDevMode));
      expect(warn).not.toHaveBeenCalled();
    });

    it('survives a logger that throws', async () => {
      const client = await world.launch({
        logger: { warn: jasmine.createSpy().and.throwError('broken') },
      });
      expect((await client.ready).fetch).toBe('failed');
    });

    it('replays start-up events to a subscriber that comes before ready', async () => {
      world.storage.items.set(CONFIG_RECORD, '{');
      world.backend.latency = 100;
      const events = collect((await world.launch()).events$);
      await world.clock.advance(100);
      expect(events.map(({ type }) => type)).toEqual(['storage-issue', 'fetch-failed', 'ready']);
      expect(collect(world.client.events$)).toEqual([]);
    });
  });
});
