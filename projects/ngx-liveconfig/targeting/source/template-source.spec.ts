import {
  ConfigPin,
  ConfigRollback,
  RemoteConfigFeature,
  withPinning,
  withPolling,
  withRollback,
} from 'ngx-liveconfig';
import { ConfigOptions, createConfigClient, httpSource, stringKey } from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';
import { FakeStorage } from '../../test-support/fake-storage';
import { TabWorld } from '../../test-support/tab-world';
import { experiment, parameter, template } from '../../test-support/templates';
import { collect, current, HOUR, MINUTE } from '../../test-support/world';
import fixture from '../format-1.fixture.json';

describe('templateSource', () => {
  const text = stringKey('text', 'own');
  const byCountry = (german: string) =>
    template({ german: "device.country in ['de']" }, { text: parameter('hello', { german }) });
  const sale = template(
    {
      sale: "dateTime >= dateTime('2030-01-01T02:00:00') && dateTime < dateTime('2030-01-01T03:00:00')",
    },
    { text: parameter('usual', { sale: 'sale' }) },
  );
  const split = (weights: Record<string, number>, id = 'wording') =>
    template(
      { all: 'true' },
      { text: parameter('none', { all: experiment(id, { a: 'A', b: 'B' }, { weights }) }) },
    );
  let world: TabWorld;
  const launch = (options?: Partial<ConfigOptions>) =>
    world.launch({ source: templateSource(world.backend), ...options });
  const value = () => world.client.get(text);
  const status = () => current(world.client.status$);

  beforeEach(() => {
    world = new TabWorld();
    world.backend.values = byCountry('hallo');
  });

  it('reports a value without quotes that loses a digit', async () => {
    const file = `{ "parameters": {
      "text": { "defaultValue": { "value": 1.10 } },
      "share": { "defaultValue": { "rolloutValue": { "rolloutId": "r", "value": 2, "percent": 5.0 } } }
    } }`;
    const fetch = async () => new Response(file);
    await launch({ source: templateSource(httpSource('/t', { fetch })) });
    await world.client.ready;
    await world.clock.advance(0);
    expect(world.eventsOf('source-issue').map(({ error }) => error.message)).toEqual([
      jasmine.stringContaining('1.10 reads as 1.1'),
    ]);
  });
  afterEach(async () => {
    world.client?.destroy();
    await world.closeAll();
    // Slow storage has timers of its own, for writes that are under way.
    await world.clock.advance(world.storage.latency ?? 0);
    expect(world.clock.pendingTimers).toBe(0);
  });

  it('keeps the stored template when an older one reaches another tab later', async () => {
    world.backend.latency = 5000;
    const slow = createConfigClient(world.options({ source: templateSource(world.backend) }));
    void slow.start();
    await world.clock.advance(1000);
    world.backend.latency = 0;
    world.backend.values = byCountry('servus');
    await launch();
    await world.clock.advance(5000);
    slow.destroy();
    world.backend.latency = Infinity;
    await launch({ context: { id: 'ann', country: 'DE' } });
    expect(value()).toBe('servus');
  });

  it("keeps the stored template over a lagging edge's answer to another tab", async () => {
    const serve = (versionNumber: string) =>
      (world.backend.values = { ...byCountry(versionNumber), version: { versionNumber } });
    serve('6');
    const other = createConfigClient(world.options({ source: templateSource(world.backend) }));
    await other.start();
    serve('8');
    await launch();
    await world.clock.advance(1000);
    serve('7');
    await other.fetch();
    other.destroy();
    world.backend.latency = Infinity;
    await launch({ context: { id: 'ann', country: 'DE' } });
    expect(value()).toBe('8');
  });

  it('keeps the template that another tab has stored for a user who signs in offline', async () => {
    world.backend.perContext = true;
    const source = templateSource(world.backend);
    const other = createConfigClient(world.options({ source, context: { id: 'bob' } }));
    await other.start();
    await launch({ context: { id: 'ann' } });
    world.backend.failWith(503);
    await other.setContext({ id: 'ann' });
    other.destroy();
    await launch({ context: { id: 'ann' } });
    await world.client.setContext({ id: 'ann', country: 'DE' });
    expect(value()).toBe('hallo');
  });

  it('does not go back to the cache of a user who is named after a newer template came', async () => {
    const ann = { id: 'ann', country: 'DE' };
    await launch({ context: ann });
    await world.clock.advance(MINUTE);
    world.backend.values = byCountry('servus');
    const client = await launch();
    const seen = collect(client.select(text));
    world.backend.failWith(500);
    await client.setContext(ann);
    expect(seen).toEqual(['hello', 'servus']);
  });

  it('gives the values for the context, and the version of the template', async () => {
    world.backend.values = { ...byCountry('hallo'), version: { versionNumber: '12' } };
    const client = await launch({ context: { country: 'DE' } });
    expect([value(), current(client.active$).version, status().origin]).toEqual([
      'hallo',
      '12',
      'remote',
    ]);
  });

  it('evaluates a new context and a new user at once, with no default in between', async () => {
    const client = await launch({ context: { id: 'u1' } });
    const seen = collect(client.select(text));
    const loading = collect(client.status$);
    world.backend.latency = Infinity;
    void client.setContext({ id: 'u1', country: 'de' });
    expect(value()).toBe('hallo');
    void client.setContext({ id: 'u2' });
    expect(seen).toEqual(['hello', 'hallo', 'hello']);
    expect(loading.filter((state) => state.loading || state.origin !== 'remote')).toEqual([]);
  });

  it('follows a subscriber that changes the context again', async () => {
    const client = await launch();
    world.backend.latency = Infinity;
    client.select(text).subscribe((now) => now === 'hallo' && client.setContext({ country: 'fr' }));
    void client.setContext({ country: 'de' });
    expect(value()).toBe('hello');
  });

  for (const latency of [undefined, 50]) {
    it(`is ready offline for another user, from ${latency ? 'slow' : 'synchronous'} storage`, async () => {
      await launch({ context: { id: 'u1' } });
      world.storage.latency = latency;
      world.backend.failWith(500);
      const client = await launch({ context: { id: 'u2', country: 'de' } });
      const atReady = client.ready.then(({ origin }) => [origin, value()]);
      await world.clock.advance(50);
      expect(await atReady).toEqual(['cached', 'hallo']);
      expect((await client.setContext({ id: 'u3' })).outcome).toBe('failed');
      expect([value(), status().origin]).toEqual(['hello', 'cached']);
    });
  }

  it('does not let a slow stored template replace a fetched one', async () => {
    await launch({ context: { id: 'u1' } });
    world.storage.latency = 2000;
    world.backend.values = byCountry('servus');
    const client = await launch({ context: { id: 'u1' } });
    await world.clock.advance(5000);
    world.backend.latency = Infinity;
    void client.setContext({ id: 'u1', country: 'de' });
    expect(value()).toBe('servus');
  });

  it('leaves a new evaluation to the activation policy', async () => {
    const client = await launch({ activation: 'manual' });
    client.activate();
    await client.setContext({ country: 'de' });
    expect([value(), current(client.pendingKeys$)]).toEqual(['hello', ['text']]);
  });

  it('lets slow storage restore the layers before it evaluates the stored template', async () => {
    const options = {
      activation: 'manual',
      context: { id: 'u1' },
      minimumFetchInterval: HOUR,
    } as const;
    (await launch(options)).activate();
    world.backend.values = template({}, { text: parameter('waiting') });
    await world.client.fetch({ force: true });
    world.storage.latency = 50;
    const client = await launch(options);
    client.fetched$.subscribe(({ values }) => {
      if (values['text'] && status().origin === 'default') client.activate();
    });
    await world.clock.advance(100);
    expect([value(), world.backend.requests.length]).toEqual(['hello', 2]);
  });

  it('flips a date condition on time without a fetch', async () => {
    world.backend.values = sale;
    await launch();
    const at = async (by: number) => (await world.clock.advance(by), value());
    expect([await at(2 * HOUR - 1), await at(1), await at(HOUR - 1), await at(1)]).toEqual([
      'usual',
      'sale',
      'sale',
      'usual',
    ]);
    expect([world.backend.requests.length, world.clock.pendingTimers]).toEqual([1, 0]);
  });

  it('notices a date that passed while the device slept or the app was closed', async () => {
    world.backend.values = sale;
    await launch();
    world.clock.jump(2 * HOUR);
    await world.clock.advance(MINUTE);
    expect(value()).toBe('sale');
    world.client.destroy();
    world.clock.jump(HOUR);
    await launch({ minimumFetchInterval: 12 * HOUR });
    expect([value(), world.backend.requests.length]).toEqual(['usual', 1]);
  });

  it("sends the inner source's marker, and evaluates again when it is unchanged", async () => {
    const markers: unknown[] = [];
    const source = templateSource({
      fetch: ({ marker }) => (
        markers.push(marker),
        marker ? { unchanged: true } : { values: byCountry('hallo'), marker: 'm1' }
      ),
    });
    const client = await launch({ source });
    await client.setContext({ id: 'u2', country: 'de' });
    expect([markers, value(), status().fetch]).toEqual([[undefined, 'm1'], 'hallo', 'success']);
  });

  it('keeps the old template when the new one is no template', async () => {
    const client = await launch();
    const { error } = await world.publish({ text: 'flat' });
    expect([error?.code, error?.message]).toEqual([
      'invalid-template',
      jasmine.stringContaining('"text" but no "parameters"'),
    ]);
    await client.setContext({ country: 'de' });
    expect(value()).toBe('hallo');
  });

  it('reports an unreadable condition once, and uses the rest', async () => {
    world.backend.values = template(
      { odd: 'user.tier is gold' },
      { text: parameter('hello', { odd: 'odd' }) },
    );
    await (await launch()).fetch();
    await world.clock.advance(0);
    expect(value()).toBe('hello');
    expect(world.eventsOf('source-issue').map(({ error }) => error.message)).toEqual([
      jasmine.stringContaining('"odd"'),
    ]);
  });

  it('uses the rest of a template that has an unreadable group', async () => {
    await launch();
    await world.publish({
      ...template({}, { text: parameter('new') }),
      parameterGroups: { odd: 7 },
    });
    await world.clock.advance(0);
    expect([value(), world.eventsOf('source-issue').length]).toEqual(['new', 1]);
  });

  it('hands personalised values to the resolver of the app', async () => {
    world.backend.values = template(
      { all: 'true' },
      { text: parameter('none', { all: { personalizationValue: { personalizationId: 'p' } } }) },
    );
    const source = templateSource(world.backend, {
      personalize: ({ context }) => `for ${context.id}`,
    });
    await launch({ source, context: { id: 'u1' } });
    expect(value()).toBe('for u1');
  });

  it("drops one user's template, in storage too, if the inner source answers per context", async () => {
    world.backend.perContext = true;
    world.backend.values = template({}, { text: parameter('private') });
    const client = await launch({ context: { id: 'u1' } });
    world.backend.failWith(500);
    await client.setContext({ id: 'u2' });
    expect(value()).toBe('own');
    expect(world.storage.text).not.toContain('private');
  });

  it("drops a user's stored template at a sign-out, also offline", async () => {
    world.backend.perContext = true;
    world.backend.values = template({}, { text: parameter('private') });
    await launch({ context: { id: 'u1' } });
    world.backend.failWith(500);
    const client = await launch({ context: { id: 'u1' } });
    expect(value()).toBe('private');
    await client.setContext({});
    expect(world.storage.text).not.toContain('private');
  });

  it('uses no stored template in remote-only mode or past maxCacheAge', async () => {
    await launch();
    world.backend.failWith(500);
    await world.clock.advance(HOUR);
    for (const options of [{ loadMode: 'remote-only' }, { maxCacheAge: MINUTE }] as const) {
      await launch(options);
      expect(value()).toBe('own');
    }
  });

  it('fetches inside the interval if the cached values have lost their template', async () => {
    await launch();
    world.storage.items.set('liveconfig:app:default:template', '{"format":1');
    await launch({ minimumFetchInterval: HOUR });
    expect([world.backend.requests.length, world.eventsOf('storage-issue').length]).toEqual([2, 1]);
  });

  it('keeps a variant across reloads and weight changes, until the experiment ends', async () => {
    const context = { id: 'u1' };
    world.backend.values = split({ a: 0 });
    await launch({ context });
    await world.publish(split({ b: 0 }));
    await launch({ context });
    expect(value()).toBe('B');
    await world.client.setContext({ id: 'u2' });
    expect(value()).toBe('A');
    await world.client.setContext(context);
    expect(value()).toBe('B');
    await world.publish(split({}, 'other'));
    await world.publish(split({ b: 0 }));
    expect(value()).toBe('A');
  });

  it('stays pinned or rolled back when the same template is evaluated at the next launch', async () => {
    const open = async () => {
      const options = { source: templateSource(world.backend), context: { id: 'u1' } };
      const tab = world.open([withPinning(), withRollback()], { options });
      await world.advance();
      return tab;
    };
    const first = await open();
    world.backend.values = template({}, { text: parameter('bad') });
    await first.config.fetch();
    first.injector.get(ConfigRollback).rollback();
    first.close();
    const second = await open();
    expect(second.config.get(text)).toBe('hello');

    second.injector.get(ConfigPin).pin(2.5 * HOUR);
    world.backend.values = sale;
    await second.config.fetch();
    second.close();
    const { config } = await open();
    await world.clock.advance(2 * HOUR);
    expect(config.get(text)).toBe('hello');
    await world.clock.advance(HOUR / 2);
    expect(config.get(text)).toBe('sale');
  });

  describe('in two tabs', () => {
    const open = async (id: string, features = [] as RemoteConfigFeature[], more = {}) => {
      const options = { source: templateSource(world.backend), context: { id }, ...more };
      const { config } = world.open(features, { options });
      await world.advance(2000);
      return config;
    };

    it('keeps the variants that another tab has given, to this user and to another', async () => {
      const tabs = [await open('u1'), await open('u1'), await open('u2')];
      world.backend.values = split({ a: 0 });
      await tabs[0].fetch();
      world.backend.values = split({ b: 0 });
      await tabs[2].fetch();
      await tabs[1].fetch();
      expect([...tabs, await open('u1')].map((tab) => tab.get(text))).toEqual(['B', 'B', 'A', 'B']);
    });

    it('does not go back to an older template when the context changes', async () => {
      const features = [withPolling({ interval: 100 * HOUR })];
      const first = await open('u1', features);
      const second = await open('u1', features, { storage: undefined });
      world.backend.values = template({}, { text: parameter('withdrawn') });
      await first.fetch();
      await world.advance(2000);
      const seen = collect(second.select(text));
      await second.setContext({ id: 'u1', country: 'de' });
      expect(seen).toEqual(['withdrawn']);
    });

    it('does not take an experiment for ended because an older template lacks it', async () => {
      const stale = await open('u2');
      world.backend.values = split({ a: 0 });
      await open('u1');
      world.backend.values = split({ b: 0 });
      await stale.setContext({ id: 'u1' });
      expect(stale.get(text)).toBe('B');
    });
  });

  it('opens the records of format 1', async () => {
    for (const record of fixture) world.storage.items.set(record.name, JSON.stringify(record));
    const client = await launch({ context: { id: 'u1' }, loadMode: 'local-only' });
    expect([value(), current(client.active$).version, world.eventsOf('storage-issue')]).toEqual([
      'B',
      '7',
      [],
    ]);
  });

  it('says that it needs a client', () => {
    const request = { context: { id: 'u1' }, signal: new AbortController().signal, fetch };
    expect(() => templateSource(world.backend).fetch(request)).toThrowError(
      /^templateSource\(\) must be asked by a client/,
    );
  });

  for (const isShared of [true, false]) {
    it(`makes one request per change in tabs that ${isShared ? 'share' : 'do not share'} storage, and flips in each`, async () => {
      const tabs = [1, 2, 3].map(() => {
        const storage = isShared ? world.storage : new FakeStorage(world.clock);
        const options = { source: templateSource(world.backend), storage, context: { id: 'u1' } };
        return world.open([withPolling({ interval: 100 * HOUR })], { options }).config;
      });
      const values = () => tabs.map((tab) => tab.get(text));
      await world.advance(2000);
      world.backend.requests.length = 0;
      world.backend.values = template({}, { text: parameter('new') });
      await tabs[0].fetch();
      await world.advance(2000);
      expect([values(), world.backend.requests.length]).toEqual([['new', 'new', 'new'], 1]);
      world.backend.values = sale;
      await tabs[0].fetch();
      await world.advance(2000);
      await world.advance(2 * HOUR, HOUR);
      expect([values(), world.backend.requests.length]).toEqual([
        ['sale', 'sale', 'sale'],
        isShared ? 2 : 4,
      ]);
    });
  }
});
