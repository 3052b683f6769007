import { withPolling, withRealtime } from 'ngx-liveconfig';
import {
  CombineOptions,
  combineSources,
  ConfigOptions,
  ConfigSource,
  ConfigValues,
  derivedKey,
  numberKey,
  observableSource,
  stringKey,
} from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';
import { Subject } from 'rxjs';
import { FakeBackend } from '../../../test-support/fake-backend';
import { FakeStorage } from '../../../test-support/fake-storage';
import { TabWorld } from '../../../test-support/tab-world';
import { parameter, template } from '../../../test-support/templates';
import { collect, current, HOUR, MINUTE } from '../../../test-support/world';
import fixture from './format-1.fixture.json';

describe('combineSources', () => {
  const [a, b] = ['a', 'b'].map((name) => stringKey(name, '-'));
  const both = derivedKey({ a, b }, (read) => `${read.a} ${read.b}`);
  let world: TabWorld;
  let first: FakeBackend;
  let second: FakeBackend;
  const combine = (options?: CombineOptions<'first' | 'second'>, interval?: number) =>
    combineSources({ first, second: { source: second, minimumFetchInterval: interval } }, options);
  const launch = (options?: Partial<ConfigOptions>) =>
    world.launch({ source: combine(), ...options });
  const value = () => world.client.get(both);
  const status = () => current(world.client.status$);
  const states = () => Object.values(status().sources ?? {}).map(({ fetch }) => fetch);
  const requests = () => [first, second].map((backend) => backend.requests.length);

  beforeEach(() => {
    world = new TabWorld();
    [first, second] = [new FakeBackend(world.clock), new FakeBackend(world.clock)];
    first.values = { a: 'a1' };
    second.values = { b: 'b1' };
  });
  afterEach(async () => {
    world.client?.destroy();
    await world.closeAll();
    // Slow fakes have timers of their own.
    await world.clock.advance(
      Math.max(
        world.storage.latency ?? 0,
        ...[first, second].map(({ latency }) => latency % Infinity || 0),
      ),
    );
    expect(world.clock.pendingTimers).toBe(0);
  });

  for (const shadowing of [{ x: 1 }, { n: 'lots' }]) {
    it(`lets a value behind ${JSON.stringify(shadowing)} wait for activation`, async () => {
      const key = numberKey('api.n', 0);
      first.values = { api: shadowing };
      second.values = { api: { n: 7 } };
      const client = await launch({ source: combine(), keys: [key], activation: 'manual' });
      client.activate();
      second.values = { api: { n: 8 } };
      await client.fetch({ force: true });
      expect([client.get(key), current(client.pendingKeys$)]).toEqual([7, ['api.n']]);
      expect([client.activate(), client.get(key)]).toEqual([['api.n'], 8]);
    });
  }

  it('falls from an invalid flat name to the same path in the next source', async () => {
    first.values = { 'api.size': 'lots' };
    second.values = { api: { size: 7 } };
    await launch();
    expect(world.client.details(numberKey('api.size', 0))).toEqual(
      jasmine.objectContaining({ value: 7, sourceName: 'second' }),
    );
  });

  it('routes by name, by the longest prefix and by default, and names the source', async () => {
    const names = ['plain', 'x_1', 'x_y_1', 'x_2', '__proto__'];
    first.values = Object.fromEntries(names.map((name) => [name, 'one']));
    second.values = Object.fromEntries([...names, 'stray'].map((name) => [name, 'two']));
    const client = await launch({
      source: combine({
        default: 'first',
        prefixes: { x_: 'second', x_y_: 'first' },
        keys: { x_2: 'first' },
      }),
    });
    expect(
      [...names, 'stray']
        .map((name) => client.details(stringKey(name, '-')))
        .map((found) => `${found.value} ${found.sourceName}`),
    ).toEqual(['one first', 'two second', 'one first', 'one first', 'one first', '- undefined']);
  });

  it('falls back in order, also to a value that it has held in reserve across a reload', async () => {
    first.values = { a: 'a1', b: null };
    second.values = { a: 'a2', b: 'b2' };
    await launch({ source: combine({}, HOUR) });
    expect(value()).toBe('a1 b2');
    first.values = {};
    const client = await launch({ source: combine({}, HOUR) });
    expect([value(), client.details(a).sourceName, requests()]).toEqual([
      'a2 b2',
      'second',
      [2, 1],
    ]);
  });

  it('asks side by side and activates together', async () => {
    [first.latency, second.latency] = [500, 900];
    [first.version, second.version] = ['7', '8'];
    const client = await launch();
    const seen = collect(client.select(both));
    await world.clock.advance(900);
    expect([seen, current(client.active$).version, world.eventsOf('fetched').length]).toEqual([
      ['- -', 'a1 b1'],
      'first 7, second 8',
      1,
    ]);
    expect((await Promise.all([client.fetch(), world.clock.advance(900)]))[0].outcome).toBe(
      'unchanged',
    );
  });

  it('lets a slow source hold up the others for the timeout alone, and takes its late answer', async () => {
    second.latency = 5000;
    const client = await launch({ source: combine({ timeout: 1000 }) });
    await world.clock.advance(1000);
    expect([value(), states(), (await client.ready).fetch]).toEqual([
      'a1 -',
      ['success', 'pending'],
      'success',
    ]);
    await world.clock.advance(4000);
    expect([value(), states()]).toEqual(['a1 b1', ['success', 'success']]);
    expect(world.create({ source: combine() }).get(both)).toBe('a1 b1');
  });

  for (const latency of [undefined, 300]) {
    it(`keeps a failing source's last values from ${latency ? 'slow' : 'synchronous'} storage, and retries it alone`, async () => {
      await launch();
      world.storage.latency = latency;
      first.values = { a: 'a2' };
      second.failWith(500);
      await launch({ random: () => 0 });
      await world.clock.advance(300);
      expect([value(), states(), status().fetch]).toEqual([
        'a2 b1',
        ['success', 'failed'],
        'success',
      ]);
      expect(
        world.eventsOf('source-issue').map(({ sourceName, error }) => [sourceName, error.status]),
      ).toEqual([['second', 500]]);
      second.error = undefined;
      second.values = { b: 'b2' };
      await world.clock.advance(6000);
      expect([value(), requests()]).toEqual(['a2 b2', [2, 3]]);
    });
  }

  it('fails if no source answers, with the cache still in use', async () => {
    await launch();
    first.failWith(503);
    second.failWith(500);
    const { origin, fetch, lastError } = await (await launch()).ready;
    expect([value(), origin, fetch, lastError?.status]).toEqual(['a1 b1', 'cached', 'failed', 503]);
  });

  it("honours one backend's Retry-After, across a reload too, without holding up the other", async () => {
    second.failWith(429, HOUR);
    await launch();
    await (await launch()).fetch({ force: true });
    expect(requests()).toEqual([3, 1]);
  });

  it('gives each source its interval, which force, markStale and a new context pass', async () => {
    const client = await launch({ source: combine({}, HOUR) });
    await client.fetch();
    expect(requests()).toEqual([2, 1]);
    await client.fetch({ force: true });
    await client.setContext({ country: 'de' });
    expect(requests()).toEqual([4, 3]);
    client.markStale();
    await launch({ source: combine({}, HOUR), context: { country: 'de' } });
    expect(requests()).toEqual([5, 4]);
    await world.clock.advance(HOUR);
    await world.client.fetch();
    expect(requests()).toEqual([6, 5]);
  });

  it('gives a source its own timeout, and every source the same installation id', async () => {
    second.latency = Infinity;
    await launch({
      source: combineSources({ first, second: { source: second, fetchTimeout: 100 } }),
    });
    await world.clock.advance(100);
    expect([value(), status().sources?.['second'].lastError?.code]).toEqual(['a1 -', 'timeout']);
    expect(second.requests[0].context.id).toBe(first.requests[0].context.id);
    expect(world.storage.text).toContain(`"data":"${first.requests[0].context.id}"`);
  });

  it('hands each source its own marker, unless the routes have changed', async () => {
    const markers: unknown[] = [];
    const marked: ConfigSource = {
      fetch: ({ marker }) => (
        markers.push(marker),
        marker ? { unchanged: true } : { values: { a: 'a9', b: 'b9' }, marker: 'm' }
      ),
    };
    const source = (name: string) =>
      combineSources({ first, marked }, { default: 'first', keys: { [name]: 'marked' } });
    await launch({ source: source('b') });
    await launch({ source: source('b') });
    expect(value()).toBe('a1 b9');
    await launch({ source: source('a') });
    expect([value(), markers]).toEqual(['a9 -', [undefined, 'm', undefined]]);
  });

  describe('with a source that answers per context', () => {
    beforeEach(() => {
      second.perContext = true;
      second.values = ({ context }) => ({ b: `for-${context.id}` });
    });

    it("drops the last user's values at once, keeps the shared ones, and is loading meanwhile", async () => {
      const client = await launch({ context: { id: 'u1' } });
      const seen = collect(client.select(both));
      second.latency = 500;
      void client.setContext({ id: 'u2' });
      expect([value(), status().loading, world.storage.text.includes('for-u1')]).toEqual([
        'a1 -',
        true,
        false,
      ]);
      await world.clock.advance(100);
      void client.setContext({ id: 'u3' });
      await world.clock.advance(499);
      expect(status().loading).toBeTrue();
      await world.clock.advance(1);
      expect([seen, status().loading]).toEqual([['a1 for-u1', 'a1 -', 'a1 for-u3'], false]);
    });

    it('is loading for readyTimeout at most', async () => {
      const client = await launch({ context: { id: 'u1' } });
      first.latency = second.latency = Infinity;
      void client.setContext({ id: 'u2' });
      await world.clock.advance(3000);
      expect([value(), status().loading]).toEqual(['a1 -', false]);
    });

    it('restores the values of a user who signs in again offline', async () => {
      await launch({ context: { id: 'u1' } });
      [first, second].forEach((backend) => backend.failWith(500));
      await (await launch()).setContext({ id: 'u1' });
      expect([value(), status().origin]).toEqual(['a1 for-u1', 'cached']);
    });
  });

  for (const field of ['environment', 'appId']) {
    for (const perContext of [false, true]) {
      it(`finds its cache again offline after another ${field}, with perContext ${perContext}`, async () => {
        second.perContext = perContext;
        first.values = { a: 'a2' };
        await launch({ context: { id: 'ann', [field]: 'two' } });
        first.values = { a: 'a1' };
        const client = await launch({ context: { id: 'ann', [field]: 'one' } });
        first.failWith(503);
        second.failWith(503);
        await client.setContext({ id: 'ann', [field]: 'two' });
        expect(value()).toBe('a2 b1');
        await client.setContext({ id: 'ann', [field]: 'one' });
        expect(value()).toBe('a1 b1');
        await launch({ context: { id: 'ann', [field]: 'one' } });
        expect(value()).toBe('a1 b1');
      });
    }
  }

  it('holds a template that is evaluated offline, and an observable that pushes', async () => {
    const pushed$ = new Subject<ConfigValues>();
    first.values = template(
      { german: "device.country in ['de']" },
      { a: parameter('hello', { german: 'hallo' }) },
    );
    const source = () =>
      combineSources({ file: templateSource(first), live: observableSource(pushed$) });
    await launch({ source: source() });
    for (const text of ['b1', 'b2']) {
      pushed$.next({ b: text });
      await world.clock.advance(0);
      expect(value()).toBe(`hello ${text}`);
    }
    first.failWith(500);
    const client = await launch({ source: source() });
    void client.setContext({ country: 'de' });
    await world.clock.advance(10_000);
    expect(value()).toBe('hallo b2');
  });

  it('passes on only the experiments whose values the user gets', async () => {
    const experiments = {
      won: { variant: 'x', names: ['b'] },
      lost: { variant: 'y', names: ['a'] },
    };
    const flags = { fetch: () => ({ values: { a: 'a2', b: 'b2' }, meta: { experiments } }) };
    const client = await launch({ source: combineSources({ first, flags }) });
    expect(current(client.active$).meta?.['experiments']).toEqual({ won: experiments.won });
  });

  it('does not let a tab bring back values that another tab has seen replaced', async () => {
    const [leader, follower] = [1, 2].map(() => {
      const options = {
        source: combine({}, HOUR),
        storage: new FakeStorage(world.clock),
        context: { id: 'u1' },
      };
      return world.open([withPolling({ interval: HOUR })], { options }).config;
    });
    await world.advance(MINUTE, MINUTE);
    second.values = { b: 'b2' };
    await leader.fetch({ force: true });
    await world.advance(2000);
    first.values = { a: 'a2' };
    await follower.fetch();
    await world.advance(2000);
    expect([leader, follower].map((tab) => tab.get(both))).toEqual(['a2 b2', 'a2 b2']);
  });

  it("hears every source's channel, and connects all again when one ends", async () => {
    const pings$ = new Subject<void>();
    const connections: Subject<'open' | 'stale'>[] = [];
    const connect = () => connections[connections.push(new Subject()) - 1];
    const source = combineSources({
      first: Object.assign(first, { channel: pings$ }),
      second: Object.assign(second, { channel: { connect } }),
    });
    const { config } = world.open([withRealtime()], { options: { source } });
    await world.advance();
    for (const [text, ping] of [
      ['a2', () => pings$.next()],
      ['a3', () => connections[0].next('stale')],
    ] as const) {
      first.values = { a: text };
      ping();
      await world.advance(1000);
      expect(config.get(a)).toBe(text);
    }
    connections[0].complete();
    await world.advance(1000);
    expect(connections.length).toBe(2);
  });

  it('opens a record of format 1', async () => {
    world.storage.items.set(fixture.name, JSON.stringify(fixture));
    first.values = {};
    const client = await launch({ source: combine({}, HOUR), context: { id: 'u1' } });
    expect([value(), client.details(a).sourceName, requests()]).toEqual([
      'a2 b1',
      'second',
      [1, 0],
    ]);
  });

  it("opens a source's own record of format 1", async () => {
    const name = 'liveconfig:app:default:fetch';
    const data = { stale: false, pause: [world.clock.now(), MINUTE] };
    world.storage.items.set(
      `${name}:second`,
      JSON.stringify({ format: 1, name, revision: 1, data }),
    );
    await launch();
    expect(requests()).toEqual([1, 0]);
    await world.clock.advance(MINUTE);
    expect(value()).toBe('a1 b1');
  });

  it('names what is wrong with its arguments', () => {
    expect(() => combine({ keys: { a: 'third' as never } })).toThrowError(
      /no source "third". It has: first, second/,
    );
    expect(() => combineSources({})).toThrowError(/at least one/);
    expect(() => combineSources({ cdn: undefined as never })).toThrowError(/"cdn" is no source/);
    expect(() => combine({ timeout: -1 })).toThrowError(/timeout/);
  });
});
