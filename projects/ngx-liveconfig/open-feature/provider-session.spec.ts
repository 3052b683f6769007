import { TestBed } from '@angular/core/testing';
import {
  ConfigOverrides,
  holdActivation,
  withExperiments,
  withOverrides,
  withPolling,
} from 'ngx-liveconfig';
import {
  booleanKey,
  combineSources,
  ConfigOptions,
  numberKey,
  stringKey,
} from 'ngx-liveconfig/core';
import { openFeatureSource } from 'ngx-liveconfig/open-feature';
import { launchApp } from '../test-support/angular-world';
import { FakeProvider, hanging, offline, ProviderWorld } from '../test-support/fake-provider';
import { GateWorld } from '../test-support/gate-world';
import { openPage, startRender } from '../test-support/server-world';
import { TabWorld } from '../test-support/tab-world';
import { collect, current } from '../test-support/world';

describe('openFeatureSource', () => {
  const size = numberKey('size', 20);
  const late = stringKey('late', 'default');
  const keys = [size];
  let world: ProviderWorld;

  const pass = (time = 0) => world.clock.advance(time);

  /** Leaves a value of the late key in the cache. */
  async function cacheLate(options: Partial<ConfigOptions> = {}) {
    (await world.launchWith({ size: 5, late: 'old' }, { keys, ...options })).get(late);
    await pass();
  }

  beforeEach(() => (world = new ProviderWorld()));
  afterEach(() => world.client?.destroy());

  describe('with a key that is first used later', () => {
    it('has its value at the first read, follows it, and evaluates nothing else for it', async () => {
      const client = await world.launchWith({ size: 5, late: 'a' }, { keys });
      const values = collect(client.select(late));
      await pass();
      expect(world.provider.evaluated).toEqual(['size', 'late']);
      expect(current(client.active$).values).toEqual({ size: 5, late: 'a' });
      await world.change({ late: 'b' });
      expect(values).toEqual(['a', 'b']);
    });

    it('has its value inside a signal', async () => {
      world.provider.values = { late: 'a' };
      const config = launchApp(world);
      await pass();
      const value = config.signal(late);
      expect(value()).toBe('a');
      await world.change({ late: 'b' });
      expect(value()).toBe('b');
    });

    it('loses none, wherever in a fetch it is first read', async () => {
      const names = Array.from({ length: 30 }, (_, index) => `flag${index}`);
      world.provider.values = Object.fromEntries(names.map((name) => [name, name]));
      const client = world.create();
      void client.start();
      for (const name of names) await client.get(stringKey(name));
      await pass();
      expect(current(client.active$).values).toEqual(world.provider.values);
    });

    it('finds a path, and a name without a key', async () => {
      const client = await world.launchWith({ api: { url: '/v2' }, bare: 7 });
      expect([client.get(stringKey('api.url')), client.getByName('bare')]).toEqual(['/v2', 7]);
      await world.change({ bare: 8 });
      expect(client.getByName('bare')).toBe(8);
    });

    it('has it offline, also after a launch that did not use or evaluate it', async () => {
      await cacheLate();
      await world.launchWith({ size: 6, late: 'new' }, { keys });
      expect(world.provider.evaluated).toEqual(['size']);
      const client = await world.launchWith({}, { keys }, { load: offline });
      expect([client.get(size), client.get(late)]).toEqual([6, 'old']);
    });

    it('keeps it cached when storage answers after the provider', async () => {
      await cacheLate();
      world.storage.latency = 500;
      await world.launchWith({ size: 6 }, { keys });
      await pass(5000);
      world.storage.latency = undefined;
      const client = await world.launchWith({}, { keys }, { load: offline });
      expect([client.get(size), client.get(late)]).toEqual([6, 'old']);
    });

    for (const [values, expected] of [
      [{ size: 5, late: 'new' }, 'new'],
      [{ size: 5 }, 'default'],
    ] as const) {
      it(`never shows the cached value when the provider gives "${expected}"`, async () => {
        await cacheLate();
        const seen = collect((await world.launchWith(values, { keys })).select(late));
        await pass();
        expect(seen).toEqual([expected]);
      });
    }

    it("does not get the last user's value while the provider changes over", async () => {
      const client = await world.launchWith({ size: 5 }, { keys });
      world.provider.load = hanging;
      void client.setContext({ id: 'bob' });
      expect(client.get(stringKey('user', 'nobody'))).toBe('nobody');
    });

    it('keeps its cached value during a hold', async () => {
      await cacheLate();
      world.provider = new FakeProvider({ size: 5, late: 'new' });
      const config = launchApp(world, { options: { keys } });
      await pass();
      const release = TestBed.runInInjectionContext(() => holdActivation());
      const values = collect(config.select(late));
      await pass();
      expect(values).toEqual(['old']);
      release();
      await pass();
      expect(values).toEqual(['old', 'new']);
    });

    it('is not lost to the answer of a tab that does not use it', async () => {
      const tabs = new TabWorld();
      const [first, second] = [1, 2].map(() => {
        const source = openFeatureSource(new FakeProvider({ size: 5, late: 'a' }));
        const options = { source, keys, context: { id: 'ann' } };
        return tabs.open([withPolling({ interval: 60_000 })], { options }).config;
      });
      await tabs.advance();
      const values = collect(second.select(late));
      await tabs.advance();
      tabs.posted.length = 0;
      await first.fetch({ force: true });
      await tabs.advance(5000);
      await tabs.closeAll();
      expect(tabs.posted.filter(({ type }) => type === 'answer').length).toBe(1);
      expect(values).toEqual(['a']);
    });

    describe('under manual activation', () => {
      const options = { keys, activation: 'manual' } as const;

      it('has it at once if nothing waits, and leaves nothing pending', async () => {
        const client = await world.launchWith({ size: 5, late: 'a' }, options);
        client.activate();
        const values = collect(client.select(late));
        await pass();
        expect([values, current(client.pendingKeys$)]).toEqual([['a'], []]);
      });

      it('lets it wait with the others, unless it is a kill switch', async () => {
        const client = await world.launchWith({ size: 5, late: 'a', kill: true }, options);
        const values = collect(client.select(late));
        expect(client.get(booleanKey('kill', false, { activation: 'immediate' }))).toBeTrue();
        await pass();
        expect([values, client.get(size)]).toEqual([['default'], 20]);
        expect(client.activate()).toEqual(['size', 'late']);
      });

      it('keeps its cached value until activation', async () => {
        await cacheLate();
        const client = await world.launchWith({ size: 5, late: 'new' }, options);
        const values = collect(client.select(late));
        await pass();
        expect([values, current(client.pendingKeys$)]).toEqual([['old'], ['late']]);
      });
    });
  });

  describe('in a combination', () => {
    const combine = (routes = {}) =>
      combineSources({ flags: openFeatureSource(world.provider), cdn: world.backend }, routes);

    it('evaluates only the keys that are routed to it, and follows their changes', async () => {
      world.provider.values = { size: 5, late: 'flags' };
      world.backend.values = { size: 1, late: 'cdn' };
      const source = combine({ default: 'cdn', keys: { size: 'flags' } });
      const client = await world.launch({ source, keys });
      expect([client.get(size), client.get(late)]).toEqual([5, 'cdn']);
      await world.change({ size: 6 });
      expect([client.get(size), world.provider.evaluated]).toEqual([6, ['size', 'size']]);
    });

    it("starts within the client's minimum interval, which still holds for the others", async () => {
      const options = { keys, minimumFetchInterval: 60_000 };
      world.provider.values = { size: 5 };
      world.backend.values = { late: 'cdn' };
      await world.launch({ source: combine(), ...options });
      world.provider = new FakeProvider({ size: 6 });
      const client = await world.launch({ source: combine(), ...options });
      expect([client.get(size), client.get(late)]).toEqual([6, 'cdn']);
      expect(world.backend.requests.length).toBe(1);
    });

    it('leaves a flag that it lacks to the next source', async () => {
      world.provider.values = { size: 5 };
      world.backend.values = { late: 'cdn' };
      const values = collect((await world.launch({ source: combine(), keys })).select(late));
      await pass();
      expect(values).toEqual(['cdn']);
    });

    for (const route of [
      ['flags', 'cdn'],
      ['cdn', 'flags'],
    ]) {
      it(`gives a late key the value of "${route[0]}" at its first read if that comes first`, async () => {
        world.provider.values = { late: 'flags' };
        world.backend.values = { late: 'cdn' };
        const client = await world.launch({ source: combine({ default: route }) });
        const values = collect(client.select(late));
        await pass();
        expect([values, client.details(late).sourceName]).toEqual([[route[0]], route[0]]);
      });
    }

    for (const latency of [undefined, 500]) {
      it(`keeps an unused key cached, with a storage latency of ${latency}`, async () => {
        world.provider.values = { size: 5, late: 'old' };
        (await world.launch({ source: combine(), keys })).get(late);
        await pass();
        world.provider = new FakeProvider({ size: 6 });
        world.storage.latency = latency;
        await world.launch({ source: combine(), keys });
        await pass(5000);
        world.storage.latency = undefined;
        world.provider = Object.assign(new FakeProvider(), { load: offline });
        const client = await world.launch({ source: combine(), keys });
        expect([client.get(size), client.get(late)]).toEqual([6, 'old']);
      });
    }
  });

  describe('and exposures', () => {
    const split = (value: string) => ({ value, variant: value, reason: 'SPLIT' });
    let seen: string[];

    beforeEach(() => {
      seen = [];
      world.provider.answers = { late: split('a') };
      world.provider.hooks = [
        {
          after: ({ context }, { flagKey, value }) =>
            void seen.push(`${context.targetingKey} ${flagKey} ${value}`),
        },
      ];
    });

    it("runs the provider's hooks for a read, once for each user and value, and not for a fetch", async () => {
      const client = await world.launch({ keys: [late] });
      expect(seen).toEqual([]);
      client.select(late).subscribe();
      await client.fetch({ force: true });
      world.provider.answers = { late: split('b') };
      await world.change({});
      await client.setContext({ id: 'bob' });
      await pass();
      expect(seen).toEqual(['ann late a', 'ann late b', 'bob late b']);
    });

    it('counts a read of the cache once the provider has given the same value', async () => {
      await world.launch({ keys: [late] });
      const client = world.create({ keys: [late] });
      void client.start();
      expect([client.get(late), seen]).toEqual(['a', []]);
      await pass();
      expect(seen).toEqual(['ann late a']);
    });

    it('counts no read of an override', async () => {
      const config = launchApp(world, { options: { keys: [late] }, features: [withOverrides()] });
      await pass();
      TestBed.inject(ConfigOverrides).set(late, 'mine');
      expect(config.get(late)).toBe('mine');
      await pass();
      expect(seen).toEqual([]);
    });

    it('counts the one read of a late key, also for withExperiments()', async () => {
      const config = launchApp(world, { features: [withExperiments()] });
      await pass();
      config.get(late);
      await pass();
      expect(seen).toEqual(['ann late a']);
      expect(world.eventsOf('exposure').map(({ variant }) => variant)).toEqual(['a']);
    });

    it('reports a hook that throws, and keeps the value', async () => {
      world.provider.hooks = [{ before: () => void JSON.parse('{') }];
      const client = await world.launch({ keys: [late] });
      client.get(late);
      await pass();
      expect(client.get(late)).toBe('a');
      expect(world.issues()).toEqual([jasmine.stringContaining('A hook of')]);
    });
  });

  it('feeds the update gate, whose key the app never declares', async () => {
    const gateWorld = new GateWorld();
    const provider = new FakeProvider({ update_policy: { min_version: '2.0.0' } });
    await gateWorld.launchGate({}, { source: openFeatureSource(provider), activation: 'manual' });
    expect(gateWorld.state.kind).toBe('forceUpdate');
    provider.values = { update_policy: '{"min_version":"1.0.0"}' };
    provider.events.emit('PROVIDER_CONFIGURATION_CHANGED' as never);
    await gateWorld.pass(0);
    expect(gateWorld.state.kind).toBe('upToDate');
  });

  it('renders each user on a server, with late keys, and starts in the browser after hydration', async () => {
    const user = stringKey('user');
    const source = openFeatureSource(() => new FakeProvider({ size: 5 }));
    const renders = ['ann', 'bob'].map((id) =>
      startRender(world, { options: { source, keys, context: { id } } }),
    );
    await pass();
    expect(renders.map(({ config }) => config.get(user))).toEqual(['ann', 'bob']);
    await pass();
    const [json] = renders.map((render) => render.finish());

    const inBrowser = openFeatureSource(() => new FakeProvider({ size: 6 }));
    const page = openPage(world, json, { options: { source: inBrowser, keys } });
    expect([page.config.get(size), page.config.get(user)]).toEqual([5, 'ann']);
    await page.hydrate();
    expect(page.config.get(size)).toBe(6);
  });
});
