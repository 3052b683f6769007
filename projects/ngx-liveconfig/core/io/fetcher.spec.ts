import { EMPTY, Observable, of } from 'rxjs';
import { ConfigSource, createConfigClient, numberKey, SourceResult } from 'ngx-liveconfig/core';
import { current, HOUR, MINUTE, World } from '../../test-support/world';

describe('fetching', () => {
  const size = numberKey('size', 20);
  const hourly = { minimumFetchInterval: HOUR };
  const requests = () => world.backend.requests.length;
  let world: World;
  beforeEach(() => (world = new World()));

  it('tells updated, unchanged, throttled and failed apart', async () => {
    const client = world.create(hourly);
    expect(await client.fetch()).toEqual({ outcome: 'updated' });
    expect(await client.fetch()).toEqual({ outcome: 'throttled' });
    expect(await client.fetch({ force: true })).toEqual({ outcome: 'unchanged' });
    world.backend.failWith(500);
    expect(await client.fetch({ force: true })).toEqual({
      outcome: 'failed',
      error: jasmine.any(Error),
    });
  });

  it('takes the interval from the source, unless the app gives one', async () => {
    const source = { minimumFetchInterval: HOUR, fetch: () => ({ values: {} }) };
    expect((await (await world.launch({ source })).fetch()).outcome).toBe('throttled');
    expect((await (await world.launch({ source, minimumFetchInterval: 0 })).fetch()).outcome).toBe(
      'unchanged',
    );
  });

  for (const latency of [undefined, 20]) {
    it(`keeps to the interval across a restart with ${latency ? 'slow' : 'synchronous'} storage`, async () => {
      await world.cache({ size: 1 });
      world.storage.latency = latency;
      const client = await world.launch(hourly);
      await world.clock.advance(HOUR - 1);
      await client.fetch();
      expect(requests()).toBe(0);
      await world.clock.advance(1);
      await client.fetch();
      expect(requests()).toBe(1);
    });
  }

  it('is not blocked by a stored time after the clock moves back', async () => {
    await world.cache({ size: 1 });
    world.clock.jump(-365 * 24 * HOUR);
    await world.launch(hourly);
    expect(requests()).toBe(1);
  });

  it('shares one request among concurrent fetches', async () => {
    world.backend.latency = 100;
    const client = await world.launch();
    const results = Promise.all([
      client.fetch(),
      client.fetch({ force: true }),
      client.fetchAndActivate(),
    ]);
    await world.clock.advance(100);
    expect((await results).map(({ outcome }) => outcome)).toEqual([
      'updated',
      'updated',
      'updated',
    ]);
    expect(requests()).toBe(1);
  });

  it('aborts at fetchTimeout, and drops the answer that comes after', async () => {
    world.backend.values = { size: 1 };
    world.backend.latency = 600;
    const client = await world.launch({ fetchTimeout: 500 });
    await world.clock.advance(1000);
    expect(current(client.status$).lastError?.code).toBe('timeout');
    expect(world.backend.requests[0].signal.aborted).toBeTrue();
    expect(client.get(size)).toBe(20);
  });

  it('skips the interval after markStale() until a fetch succeeds, across a restart', async () => {
    (await world.launch(hourly)).markStale();
    world.backend.failWith(500);
    await world.launch(hourly);
    world.backend.error = undefined;
    await world.launch(hourly);
    await world.launch(hourly);
    expect(requests()).toBe(3);
  });

  it('stays stale when marked during a request', async () => {
    world.backend.latency = 100;
    const client = await world.launch(hourly);
    client.markStale();
    await world.clock.advance(100);
    void client.fetch();
    expect(requests()).toBe(2);
  });

  describe('after a failure', () => {
    beforeEach(() => world.backend.failWith(503));

    it('makes one request for 50 reads and fetches in five seconds', async () => {
      const client = await world.launch({ random: () => 0 });
      for (let i = 0; i < 50; i++) {
        client.get(size);
        dispatchEvent(new Event('focus'));
        expect((await client.fetch()).outcome).toBe('throttled');
        await world.clock.advance(100);
      }
      expect(requests()).toBe(1);
    });

    for (const [random, seconds] of [
      [0, [6, 12, 24, 48, 96, 150, 150]],
      [0.5, [9, 18, 36, 72, 144, 225, 225]],
    ] as const) {
      it(`backs off up to a ceiling, with jitter ${random}`, async () => {
        await world.launch({ random: () => random });
        for (const [index, wait] of seconds.entries()) {
          await world.clock.advance(wait * 1000 - 1);
          expect(requests()).toBe(index + 1);
          await world.clock.advance(1);
          expect(requests()).toBe(index + 2);
        }
      });
    }

    it('lets a launch, force and a new context skip the backoff', async () => {
      await world.launch();
      const client = await world.launch();
      await client.fetch({ force: true });
      await client.setContext({ country: 'DE' });
      expect(requests()).toBe(4);
    });

    it('lets nothing skip Retry-After, and fetches when it ends', async () => {
      world.backend.failWith(429, 10 * MINUTE);
      await world.launch();
      await world.clock.advance(MINUTE);
      world.backend.error = undefined;
      const client = await world.launch();
      expect((await client.fetch({ force: true })).outcome).toBe('throttled');
      expect((await client.setContext({ id: 'a' })).outcome).toBe('throttled');
      world.online$.next(false);
      world.online$.next(true);
      await world.clock.advance(9 * MINUTE - 1);
      expect(requests()).toBe(1);
      await world.clock.advance(1);
      expect(current(client.status$).fetch).toBe('success');
    });

    it('does not let a clock that moves back stretch Retry-After', async () => {
      world.backend.failWith(429, MINUTE);
      await world.launch();
      world.clock.jump(-HOUR);
      await world.clock.advance(MINUTE);
      expect(requests()).toBe(2);
      world.clock.jump(-HOUR);
      await world.launch();
      expect(requests()).toBe(3);
    });

    it('does not retry while offline, and retries once as the network returns', async () => {
      await world.launch();
      world.online$.next(false);
      await world.clock.advance(HOUR);
      expect(requests()).toBe(1);
      world.backend.error = undefined;
      world.online$.next(true);
      expect(requests()).toBe(2);
      await world.clock.advance(HOUR);
      expect(requests()).toBe(2);
    });

    it('learns of the network from the browser', async () => {
      const onLine = spyOnProperty(navigator, 'onLine').and.returnValue(false);
      const client = await world.launch({ online$: undefined });
      await world.clock.advance(HOUR);
      onLine.and.returnValue(true);
      dispatchEvent(new Event('online'));
      expect(requests()).toBe(2);
      client.destroy();
    });
  });

  describe('from a custom source', () => {
    const outcome = async (fetch: ConfigSource['fetch']) => {
      const result = await world.create({ source: { fetch }, storage: undefined }).fetch();
      return result.error?.code ?? result.outcome;
    };

    it('takes a value, a promise or an observable, and turns any fault into a result', async () => {
      const values = { size: 1 };
      expect(await outcome(() => ({ values }))).toBe('updated');
      expect(await outcome(() => Promise.resolve({ values }))).toBe('updated');
      expect(await outcome(() => of({ values }))).toBe('updated');
      expect(await outcome(() => EMPTY)).toBe('source-failed');
      expect(await outcome(() => Promise.reject(undefined))).toBe('source-failed');
      expect(await outcome(jasmine.createSpy().and.throwError('broken'))).toBe('source-failed');
      expect(await outcome(() => undefined as never)).toBe('invalid-payload');
      expect(await outcome(() => values as never)).toBe('invalid-payload');
      expect(await outcome(() => ({ unchanged: true }))).toBe('invalid-payload');
    });

    it('unsubscribes from an observable that takes too long', async () => {
      const teardown = jasmine.createSpy();
      await world.launch({ source: { fetch: () => new Observable<SourceResult>(() => teardown) } });
      await world.clock.advance(10_000);
      expect(teardown).toHaveBeenCalledTimes(1);
    });

    it('hands back the marker of the last snapshot, across a restart', async () => {
      const markers: unknown[] = [];
      const source: ConfigSource = {
        fetch: ({ marker }) => (
          markers.push(marker),
          marker ? { unchanged: true } : { values: { size: 1 }, marker: 'm1' }
        ),
      };
      await world.launch({ source });
      const client = await world.launch({ source });
      expect(await client.fetch()).toEqual({ outcome: 'unchanged' });
      expect(markers).toEqual([undefined, 'm1', 'm1']);
      expect([client.get(size), current(client.status$).origin]).toEqual([1, 'remote']);
    });

    it('takes equal values under a new version for unchanged, and shows the new version', async () => {
      const client = await world.launch({ activation: 'manual' });
      world.backend.version = '2';
      expect(await client.fetch()).toEqual({ outcome: 'unchanged' });
      expect(current(client.active$).version).toBe('2');
    });
  });

  it("keeps another tab's Retry-After when it marks the config as stale", async () => {
    const other = createConfigClient(world.options());
    world.backend.failWith(429, HOUR);
    await world.launch();
    other.markStale();
    await world.launch();
    expect(requests()).toBe(1);
  });

  it("keeps another tab's stale mark when it stores a Retry-After", async () => {
    const client = await world.launch(hourly);
    createConfigClient(world.options(hourly)).markStale();
    world.backend.failWith(429, MINUTE);
    await client.fetch({ force: true });
    client.destroy();
    await world.clock.advance(MINUTE);
    await world.launch(hourly);
    expect(requests()).toBe(3);
  });

  it('does not stretch a stored pause whose start has become text', async () => {
    world.backend.failWith(429, MINUTE);
    await world.launch();
    world.storage.damage('fetch', /\[(\d+)/, '["$1"');
    await world.launch();
    await world.clock.advance(MINUTE);
    expect(requests()).toBe(2);
  });

  it('gives out no stored time that is not a finite number', async () => {
    await world.cache({ size: 1 });
    world.storage.damage('config', /"receivedAt":\d+/, '"receivedAt":{}');
    expect(current(world.create().fetched$).receivedAt).toBeUndefined();
    world.storage.damage('config', /"at":\d+/, '"at":1e999');
    expect(current(world.create().status$).lastSuccessAt).toBeUndefined();
  });
});
