import { TestBed } from '@angular/core/testing';
import { ConfigOverrides, withExperiments, withOverrides } from 'ngx-liveconfig';
import { unleashSource, UnleashSourceOptions } from 'ngx-liveconfig/backends';
import {
  booleanKey,
  combineSources,
  ConfigOptions,
  enumKey,
  listKey,
  not,
  numberKey,
  stringKey,
} from 'ngx-liveconfig/core';
import { launchApp } from '../../test-support/angular-world';
import { FakeHttp, jsonResponse } from '../../test-support/fake-http';
import { GateWorld } from '../../test-support/gate-world';
import { openPage, render } from '../../test-support/server-world';
import { collect, current } from '../../test-support/world';
import fixture from './format-1.fixture.json';

const URL_OF_API = 'https://unleash.example/api/frontend';

/** A flag that is on, as Unleash 6 words it. */
function on(name: string, variant?: string, value?: string) {
  return {
    name,
    enabled: true,
    variant: {
      name: variant ?? 'disabled',
      enabled: !!variant,
      payload: value === undefined ? undefined : { type: 'string', value },
    },
    impressionData: false,
  };
}

describe('unleashSource', () => {
  const search = booleanKey('search', true);
  const size = numberKey('size', 20);
  let world: GateWorld;
  let http: FakeHttp;
  let toggles: unknown[];

  const unleash = (options?: Partial<UnleashSourceOptions>) =>
    unleashSource({ url: URL_OF_API, token: 'shop:production.secret', ...options });
  const setup = (options?: Partial<ConfigOptions>) => ({
    source: unleash(),
    fetch: http.fetch,
    ...options,
  });
  const launch = (options?: Partial<ConfigOptions>) => world.launch(setup(options));
  const publish = (...flags: unknown[]) => ((toggles = flags), world.client.fetch({ force: true }));
  const goDown = () => (http.answer = () => new Response(null, { status: 503 }));
  const query = () => {
    const fields: Record<string, string> = {};
    new URL(http.last.url).searchParams.forEach((value, name) => (fields[name] = value));
    return fields;
  };

  beforeEach(() => {
    world = new GateWorld();
    toggles = [];
    http = new FakeHttp(({ headers }) => {
      const ETag = `W/"${btoa(JSON.stringify(toggles))}"`;
      return headers['if-none-match'] === ETag
        ? new Response(null, { status: 304 })
        : jsonResponse({ toggles }, { headers: { ETag } });
    });
  });
  afterEach(() => world.client?.destroy());

  describe('asking', () => {
    it("sends the token, and the context in Unleash's words", async () => {
      await launch({
        context: {
          ...{ id: 'ü&1', appId: 'shop', environment: 'live', appVersion: '2.1.0' },
          userProperties: { plan: 'pro', seats: 0, userId: 'another', none: null },
          signals: { beta: false },
        },
      });
      expect(http.last.headers).toEqual({ authorization: 'shop:production.secret' });
      expect(query()).toEqual({
        ...{ userId: 'ü&1', sessionId: jasmine.any(String), appName: 'shop', environment: 'live' },
        'properties[appVersion]': '2.1.0',
        'properties[plan]': 'pro',
        'properties[seats]': '0',
        'properties[beta]': 'false',
      });
    });

    it('keeps one session across a sign-in and a reload', async () => {
      const client = await launch();
      const { userId: installation } = query();
      await client.setContext({ id: 'ann' });
      expect(query()).toEqual({ userId: 'ann', sessionId: installation });
      await launch();
      expect(query()).toEqual({ userId: installation, sessionId: installation });
    });

    it("lays the options' fields and headers over its own, and keeps the URL's query", async () => {
      const source = unleash({
        url: `${URL_OF_API}?tenant=7#top`,
        context: async ({ id }) => ({ userId: undefined, sessionId: id, region: 'eu' }),
        headers: { 'X-Proxy': 'pass' },
      });
      await launch({ source, context: { id: 'ann' } });
      expect(query()).toEqual({ tenant: '7', sessionId: 'ann', 'properties[region]': 'eu' });
      expect(http.last.headers['x-proxy']).toBe('pass');
    });

    it('sends the ETag back only for the same context and the same keys', async () => {
      toggles = [on('size', 'large', '50')];
      const client = await launch({ keys: [booleanKey('size', false)] });
      expect(await client.fetch()).toEqual({ outcome: 'unchanged' });
      expect((await launch({ keys: [size] })).get(size)).toBe(50);
      await world.client.setContext({ country: 'AT' });
      const sent = http.requests.map(({ headers }) => 'if-none-match' in headers);
      expect(sent).toEqual([false, true, false, false]);
    });

    for (const [first, second, keepsCache] of [
      ['shop:production.one', 'shop:production.two', true],
      ['shop:production.one', 'shop:development.one', false],
      ['[]:production.one', '[]:production.two', false],
      ['proxy-key', 'proxy-key', true],
    ] as const) {
      it(`${keepsCache ? 'shows' : 'hides'} the cache of ${first} under ${second}`, async () => {
        await launch({ source: unleash({ token: first }) });
        expect(JSON.stringify([...world.storage.items])).not.toContain(first);
        goDown();
        expect((await launch({ source: unleash({ token: second }) })).get(search)).toBe(
          !keepsCache,
        );
      });
    }

    it('turns nothing off for an answer that is no list of flags', async () => {
      toggles = [on('search')];
      const client = await launch();
      for (const body of [
        { features: [] },
        [],
        { toggles: [null] },
        { toggles: [{ name: 'a' }] },
      ]) {
        http.answer = () => body;
        expect((await client.fetch({ force: true })).error?.code).toBe('invalid-payload');
        expect(client.details(search)).toEqual({ value: true, source: 'remote' });
      }
    });

    it('names a missing option', () => {
      expect(() => unleash({ url: '' })).toThrowError(/"url"/);
      expect(() => unleash({ token: undefined })).toThrowError(/"token"/);
    });
  });

  for (const isDeclared of [true, false]) {
    describe(isDeclared ? 'declared keys' : 'keys that are first used later', () => {
      const declaring = (...keys: Extract<ConfigOptions['keys'], readonly unknown[]>) => ({
        keys: isDeclared ? keys : [],
      });

      it('have their default until Unleash answers, and are then off if absent, offline too', async () => {
        const { answer } = http;
        goDown();
        const client = await launch(declaring(search));
        expect(client.details(search)).toEqual({ value: true, source: 'default' });
        http.answer = answer;
        await publish();
        expect(client.details(search)).toEqual({ value: false, source: 'remote' });
        goDown();
        expect(world.create(setup(declaring(search))).get(search)).toBe(false);
      });

      it('are on whatever the variant says, and off if listed as disabled', async () => {
        const client = await launch(declaring(search));
        const seen = collect(client.select(search));
        await publish(on('search', 'off', 'false'));
        await publish(on('search', 'blue'));
        await publish(on('search'));
        await publish({ ...on('search'), enabled: false });
        expect(seen).toEqual([false, true, false]);
        expect(world.eventsOf('key-issue')).toEqual([]);
      });

      it("read the payload, else the variant's name, else their default", async () => {
        const theme = enumKey('theme', ['light', 'dark'], 'light');
        const tags = listKey('tags', []);
        const title = stringKey('title', 'Shop');
        toggles = [on('size', 'a', '50'), on('theme', 'dark'), on('tags', 'a', 'x, y')];
        toggles.push(on('title', 'blank', ''));
        const client = await launch(declaring(size, theme, tags, title));
        const read = () => [size, theme, tags, title].map((key) => client.get<unknown>(key));
        expect(read()).toEqual([50, 'dark', ['x', 'y'], '']);
        await publish(on('size'), on('title'));
        expect(read()).toEqual([20, 'light', [], 'Shop']);
        expect(world.eventsOf('key-issue')).toEqual([]);
      });

      it('keep the last good payload in place of a bad one', async () => {
        toggles = [on('size', 'a', '50')];
        const client = await launch(declaring(size));
        await publish(on('size', 'a', 'many'));
        expect(client.details(size)).toEqual(
          jasmine.objectContaining({ value: 50, issue: jasmine.anything() }),
        );
      });

      it('read the variant and the payload of a flag beside its state', async () => {
        const keys = [search, stringKey('search:variant', '-'), booleanKey('search:payload', true)];
        toggles = [on('search', 'blue', 'false')];
        const client = await launch(declaring(...keys));
        const read = () => keys.map((key) => client.get<unknown>(key));
        expect(read()).toEqual([true, 'blue', false]);
        await publish();
        expect(read()).toEqual([false, '-', true]);
      });

      it('read paths into a payload, and flags with dots or odd names', async () => {
        const names = ['banner.closable', 'banner.wide', 'cart.new', 'cart.old', '__proto__'];
        const keys = [...names, 'constructor'].map((name) => booleanKey(name, true));
        const banner = on('banner', 'a', '{"closable": "no", "wide": true}');
        toggles = [banner, on('cart.new', 'a'), on('__proto__')];
        const client = await launch(declaring(...keys));
        expect(keys.map((key) => client.get(key))).toEqual([false, true, true, false, true, false]);
      });

      it('wait for activation, except for a kill switch', async () => {
        const payments = booleanKey('payments', true, { activation: 'immediate' });
        toggles = [on('other')];
        const client = world.create(
          setup({ ...declaring(search, payments), activation: 'manual' }),
        );
        const seen = [search, payments].map((key) => collect(client.select(key)));
        await client.fetch();
        expect(seen).toEqual([[true], [true, false]]);
        client.activate();
        await publish(on('search'), on('payments'));
        expect(seen).toEqual([
          [true, false],
          [true, false, true],
        ]);
      });

      it('go back to their default for a new user whose fetch fails', async () => {
        const client = await launch(declaring(search));
        expect(client.get(search)).toBe(false);
        goDown();
        await client.setContext({ id: 'ann' });
        expect(client.details(search)).toEqual({ value: true, source: 'default' });
      });

      it('give way to an override', async () => {
        const options = setup(declaring(search));
        const config = launchApp(world, { options, features: [withOverrides()] });
        await world.clock.advance(0);
        TestBed.inject(ConfigOverrides).set(search, true);
        expect(config.details(search)).toEqual({ value: true, source: 'override' });
      });

      it('are reported if a flag has nearly their name', async () => {
        toggles = [on('Search')];
        expect((await launch(declaring(search))).get(search)).toBe(false);
        const told = await new Promise<string>((resolve) => {
          const check = () =>
            world.eventsOf('source-issue').forEach((e) => resolve(e.error.message));
          world.client.events$.subscribe(check);
          check();
          void world.clock.advance(0);
        });
        expect(told).toContain('"Search"');
      });

      it('are off in a page that is being hydrated, as they were on the server', async () => {
        const options = setup(declaring(search));
        const json = await render(world, { options });
        world.storage.items.clear();
        goDown();
        expect(openPage(world, json, { options }).config.get(search)).toBe(false);
      });

      describe('in a combination', () => {
        const combine = (options?: Parameters<typeof combineSources<'cdn' | 'flags'>>[1]) =>
          combineSources({ cdn: world.backend, flags: unleash() }, options);
        const origin = (key = search) => {
          const { value, sourceName } = world.client.details(key);
          return [value, sourceName];
        };

        it('take a value from a source before Unleash, and are otherwise off', async () => {
          const path = booleanKey('api.beta', false);
          const other = booleanKey('other', true);
          world.backend.values = { search: 'yes', api: { beta: true } };
          await launch({ source: combine(), ...declaring(search, path, other) });
          expect([search, path, other].map(origin)).toEqual([
            [true, 'cdn'],
            [true, 'cdn'],
            [false, 'flags'],
          ]);
        });

        it('take a boolean from a source after Unleash only until Unleash answers', async () => {
          const { answer } = http;
          const source = combine({ default: ['flags', 'cdn'] });
          world.backend.values = { search: true, size: 5 };
          goDown();
          await launch({ source, ...declaring(search, size) });
          expect(origin()).toEqual([true, 'cdn']);
          http.answer = answer;
          await publish(on('size'));
          expect([...origin(), world.client.get(size)]).toEqual([false, 'flags', 5]);
          goDown();
          world.create(setup({ source, ...declaring(search, size) }));
          expect(origin()).toEqual([false, 'flags']);
        });

        it('keep their default if their route misses Unleash, in a nested one too', async () => {
          const routed = booleanKey('exp_cart', true);
          const inner = combine({ default: 'cdn', prefixes: { exp_: 'flags' } });
          await launch({ source: combineSources({ inner }), ...declaring(search, routed) });
          expect([search, routed].map(origin)).toEqual([
            [true, undefined],
            [false, 'inner'],
          ]);
        });
      });
    });
  }

  it("shows a declared key's off in the layers and in events, also that of a derived key", async () => {
    const client = await launch({ keys: [not(search)], activation: 'manual' });
    expect(current(client.pendingKeys$)).toEqual(['search']);
    expect([client.getFromLayer(search, 'fetched'), client.get(search)]).toEqual([false, true]);
    expect(client.activate()).toEqual(['search']);
  });

  it('opens a stored config of format 1', () => {
    world.storage.items.set(fixture.name, JSON.stringify(fixture));
    const client = world.create(setup({ context: { id: 'ann' } }));
    expect([client.get(search), client.get(size)]).toEqual([false, 50]);
  });

  it('counts a variant as an exposure if its flag has impression data', async () => {
    toggles = [{ ...on('search', 'blue'), impressionData: true }, on('size', 'large', '50')];
    const config = launchApp(world, { options: setup(), features: [withExperiments()] });
    await world.clock.advance(0);
    expect([config.get(search), config.get(size)]).toEqual([true, 50]);
    await world.clock.advance(0);
    expect(world.eventsOf('exposure')).toEqual([
      jasmine.objectContaining({ experiment: 'search', variant: 'blue' }),
    ]);
  });

  describe('under the update gate', () => {
    it('takes the policy from a payload, and opens when the flag is turned off', async () => {
      toggles = [on('update_policy', 'now', '{"min_version": "2.0.0"}')];
      await world.launchGate({}, setup({ activation: 'manual' }));
      expect(world.state.kind).toBe('forceUpdate');
      await publish();
      await world.pass(0);
      expect(world.state.isBlocking).toBe(false);
      expect(world.eventsOf('key-issue')).toEqual([]);
    });

    for (const maintenance_mode of ['closed', booleanKey('closed', false)]) {
      it(`follows a plain flag as the switch (${typeof maintenance_mode})`, async () => {
        const fields = { maintenance_mode, min_version: 'minimum' };
        await world.launchGate({ fields }, setup({ activation: 'manual' }));
        const blocks = [world.state.isBlocking];
        for (const flags of [[on('closed')], [], [on('minimum', 'next', '1.10')]]) {
          await publish(...flags);
          await world.pass(0);
          blocks.push(world.state.isBlocking);
        }
        expect(blocks).toEqual([false, true, false, true]);
      });
    }
  });
});
