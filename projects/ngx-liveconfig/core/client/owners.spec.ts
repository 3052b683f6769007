import { firestoreSource, ofrepSource, unitySource } from 'ngx-liveconfig/backends';
import {
  combineSources,
  ConfigOptions,
  ConfigSource,
  createConfigClient,
  httpSource,
  stringKey,
} from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';
import { FakeHttp, jsonResponse, SeenRequest } from '../../test-support/fake-http';
import { CONFIG_RECORD } from '../../test-support/fake-storage';
import { parameter, template } from '../../test-support/templates';
import { collect, current, HOUR, MINUTE, World } from '../../test-support/world';

const who = stringKey('who', 'nobody');
const down = () => new Response(null, { status: 503 });

describe('whose values', () => {
  let world: World;
  let http: FakeHttp;
  const launch = (source: ConfigSource, options?: Partial<ConfigOptions>) =>
    world.launch({ source, fetch: http.fetch, ...options });
  async function read(...setup: Parameters<typeof launch>) {
    const client = await launch(...setup);
    await world.clock.advance(1000);
    return client.get(who);
  }

  beforeEach(() => {
    world = new World();
    http = new FakeHttp(({ url }) => ({ who: url }));
  });

  const asTemplate = (text: string) => template({}, { who: parameter(text) });
  const SOURCES: Record<string, [(app: string) => ConfigSource, (text: string) => unknown]> = {
    'a path': [(app) => httpSource(`/${app}.json`), (who) => ({ who })],
    'a query': [(app) => httpSource(`/config?app=${app}`), (who) => ({ who })],
    'a host': [(app) => httpSource(`https://${app}.example/c`), (who) => ({ who })],
    'a function': [(app) => httpSource(({ id }) => `/${app}/${id}`), (who) => ({ who })],
    'a template': [(app) => templateSource(httpSource(`/${app}`)), asTemplate],
    'a combination': [(app) => combineSources({ one: httpSource(`/${app}`) }), (who) => ({ who })],
    OFREP: [(app) => ofrepSource(`/${app}`), (value) => ({ flags: [{ key: 'who', value }] })],
    Unity: [
      (app) => unitySource({ projectId: app }),
      (who) => ({ configs: { settings: { who } } }),
    ],
    Firestore: [
      (app) => firestoreSource({ projectId: 'p', document: app }),
      (stringValue) => ({ name: 'n', fields: { who: { stringValue } } }),
    ],
  };
  for (const [kind, [sourceOf, bodyOf]] of Object.entries(SOURCES)) {
    for (const latency of [undefined, 20]) {
      it(`gives two sources on one storage their own, by ${kind}, in ${latency ?? 0} ms`, async () => {
        const options = { minimumFetchInterval: HOUR };
        const seen = [];
        world.storage.latency = latency;
        for (const isUp of [true, false]) {
          for (const app of ['shop', 'admin']) {
            http.answer = () => (isUp ? bodyOf(app) : down());
            seen.push(await read(sourceOf(app), options));
          }
        }
        expect(seen).toEqual(['shop', 'admin', 'shop', 'admin']);
        expect(http.requests.length).toBe(2);
      });
    }
  }

  it('keeps two clients apart that start together on slow storage', async () => {
    world.storage.latency = 20;
    const open = () =>
      ['/shop', '/admin'].map((url) =>
        createConfigClient(world.options({ source: httpSource(url), fetch: http.fetch })),
      );
    open().forEach((client) => client.start());
    await world.clock.advance(1000);
    const clients = open();
    await world.clock.advance(1000);
    expect(clients.map((client) => client.get(who))).toEqual(['/shop', '/admin']);
  });

  for (const [before, after] of [
    ['?v=1', '?v=2'],
    ['?1893456000000', '?1893456000001'],
    ['?app=a&_=1', '?_=2&app=a'],
    ['?x=0.123', '?x=0.456'],
    ['?cachebuster=a', ''],
    ['?X-Amz-Date=1&X-Amz-Signature=a', '?X-Amz-Date=2&X-Amz-Signature=b'],
    ['?Expires=1&Signature=a&Key-Pair-Id=a', '?Expires=2&Signature=b&Key-Pair-Id=b'],
    ['?sv=1&se=1&sp=r&sig=a', '?sv=2&se=2&sp=rw&sig=b'],
    ['?alt=media&token=a#top', '?alt=media&token=b'],
  ]) {
    it(`keeps the offline cache from ${before} to ${after}`, async () => {
      await read(httpSource(`/c${before}`));
      http.answer = down;
      expect(await read(httpSource(`/c${after}`))).toBe(`/c${before}`);
    });
  }

  for (const name of [
    't',
    'r',
    'st',
    'policy',
    'exp',
    'brand',
    'design',
    'experiment',
    'sku',
    's',
    'timezone',
  ]) {
    it(`takes ?${name}= for a part of the address`, async () => {
      await read(httpSource(`/c?${name}=shop`));
      http.answer = down;
      expect(await read(httpSource(`/c?${name}=admin`))).toBe('nobody');
    });
  }

  it('tells regions and tenants with a digit from cache busters', async () => {
    for (const query of ['r=eu-west-1', 'r=us-east-2', 't=team1', 't=team2'])
      expect(await read(httpSource(`/c?${query}`), { minimumFetchInterval: HOUR })).toContain(
        query,
      );
  });

  it('knows a source by its sourceId, whatever its address', async () => {
    await read(httpSource('/one'), { sourceId: 'shop' });
    http.answer = down;
    expect(await read(httpSource('/two'), { sourceId: 'shop' })).toBe('/one');
    expect(await read(httpSource('/one'), { sourceId: 'admin' })).toBe('nobody');
  });

  it('keeps the caches of the last ten sources, and no more', async () => {
    for (let build = 0; build < 30; build++) await read(httpSource(`/config.${build}.json`));
    expect(world.storage.text.match(/"who"/g)?.length).toBe(10);
    http.answer = down;
    expect(await read(httpSource('/config.20.json'))).toBe('/config.20.json');
  });

  it("does not make one source wait for another's Retry-After", async () => {
    http.answer = () => new Response(null, { status: 429, headers: { 'Retry-After': '600' } });
    await read(httpSource('/shop'));
    http.answer = ({ url }) => ({ who: url });
    expect([await read(httpSource('/admin')), await read(httpSource('/shop'))]).toEqual([
      '/admin',
      'nobody',
    ]);
  });

  for (const latency of [undefined, 20]) {
    it(`keeps Retry-After with the environment that sent it, in ${latency ?? 0} ms`, async () => {
      const source = httpSource(({ environment }) => `/${environment}`);
      const busy = () => new Response(null, { status: 429, headers: { 'Retry-After': '600' } });
      world.storage.latency = latency;
      http.answer = ({ url }) => (url === '/busy' ? busy() : { who: url });
      await read(source, { context: { environment: 'dev' } });
      for (const environment of ['busy', 'prod']) {
        void world.client.setContext({ environment });
        await world.clock.advance(1000);
      }
      expect(world.client.get(who)).toBe('/prod');

      http.answer = () => ({ who: 'asked' });
      expect(await read(source, { context: { environment: 'dev' } })).toBe('asked');
      if (!latency) expect(await read(source, { context: { environment: 'busy' } })).toBe('nobody');
    });
  }

  const byEnvironment: Record<string, [ConfigSource, (text: string) => unknown]> = {
    Firestore: [firestoreSource({ projectId: 'p' }), SOURCES['Firestore'][1]],
    'one URL': [httpSource('/c'), (who) => ({ who })],
    'a template': [templateSource(httpSource('/c')), asTemplate],
    'a combination': [combineSources({ one: httpSource('/c') }), (who) => ({ who })],
  };
  for (const [kind, [source, bodyOf]] of Object.entries(byEnvironment)) {
    it(`gives a new environment its defaults or its own cache, with ${kind}`, async () => {
      http.answer = () => bodyOf('dev');
      const client = await launch(source, { context: { environment: 'dev' } });
      const seen = collect(client.select(who));
      http.answer = down;
      await client.setContext({ environment: 'prod' });
      http.answer = () => bodyOf('prod');
      await client.fetch({ force: true });
      http.answer = down;
      await client.setContext({ environment: 'dev' });
      await world.clock.advance(1000);
      expect(seen).toEqual(['dev', 'nobody', 'prod', 'dev']);
      expect(await read(source, { context: { environment: 'prod' } })).toBe('prod');
    });
  }

  it('keeps the environment that setContext leaves out', async () => {
    const client = await launch(httpSource('/c'), { context: { environment: 'prod' } });
    http.answer = down;
    await client.setContext({ id: 'ann' });
    expect(client.get(who)).toBe('/c');
  });

  const user = ({ headers }: SeenRequest) => `for ${headers['authorization']}`;
  const byUser: Record<string, [ConfigSource, (text: string) => unknown]> = {
    headers: [
      httpSource('/c', { headers: ({ id }) => ({ authorization: id }) }),
      (who) => ({ who }),
    ],
    'a token': [
      firestoreSource({ projectId: 'p', token: ({ id }) => id }),
      SOURCES['Firestore'][1],
    ],
  };
  for (const [kind, [source, bodyOf]] of Object.entries(byUser)) {
    it(`removes a user's values from a source that tells users apart by ${kind}`, async () => {
      http.answer = (request) => bodyOf(user(request));
      const client = await launch(source, { context: { id: 'ann' } });
      expect(client.get(who)).toContain('ann');
      http.answer = down;
      await client.setContext({ id: 'bob' });
      expect([client.get(who), world.storage.text.includes('ann')]).toEqual(['nobody', false]);
    });
  }

  it("removes a user's values from an address that goes with them", async () => {
    const source = httpSource(({ signals }) => `/${signals?.['tenant']}`);
    const client = await launch(source, { context: { id: 'ann', signals: { tenant: 'acme' } } });
    await client.setContext({ id: 'bob', signals: { tenant: 'other' } });
    expect(world.storage.text).not.toContain('acme');
  });

  it('keeps its own copy of the context', async () => {
    const context = { id: 'ann', signals: { tier: 'free' } };
    const client = await launch(
      httpSource(({ id, signals }) => `/${id}/${signals?.['tier']}`),
      { context },
    );
    context.signals.tier = 'gold';
    await client.fetch({ force: true });
    expect(client.get(who)).toBe('/ann/free');
    await client.setContext(context);
    expect(client.get(who)).toBe('/ann/gold');
  });

  it('keeps the cache of a user who is named before slow storage answers', async () => {
    const source = httpSource(({ id }) => `/${id}`);
    await read(source, { context: { id: 'ann' } });
    world.storage.latency = 50;
    http.answer = down;
    for (let launches = 0; launches < 2; launches++) {
      const client = world.create({ source, fetch: http.fetch });
      void client.start();
      void client.setContext({ id: 'ann' });
      await world.clock.advance(1000);
      expect(client.get(who)).toBe('/ann');
    }
  });

  it('keeps the cache that another tab has stored for a user who signs in offline', async () => {
    const options = { source: httpSource(({ id }) => `/${id}`), fetch: http.fetch };
    const [first, second] = [0, 1].map(() => createConfigClient(world.options(options)));
    await Promise.all([first.start(), second.start()]);
    await first.setContext({ id: 'ann' });
    http.answer = down;
    await second.setContext({ id: 'ann' });
    expect(await read(options.source, { context: { id: 'ann' } })).toBe('/ann');
  });

  it('stores the cache of a user again, if a guest has fetched before the sign-in', async () => {
    const source = httpSource(({ id }) => `/${id}`);
    await read(source, { context: { id: 'ann' } });
    await read(source);
    http.answer = down;
    await world.client.setContext({ id: 'ann' });
    expect(await read(source, { context: { id: 'ann' } })).toBe('/ann');
  });

  it("keeps a user's unread cache when the address changes before storage answers", async () => {
    const source = httpSource(({ id, language }) => `/${language}?user=${id}`);
    const context = { id: 'ann', language: 'en' };
    await read(source, { context });
    world.storage.latency = 20;
    http.answer = down;
    const client = world.create({ source, fetch: http.fetch, context: { language: 'en' } });
    void client.start();
    void client.setContext(context);
    void client.setContext({ ...context, language: 'de' });
    await world.clock.advance(1000);
    expect(await read(source, { context })).toBe('/en?user=ann');
  });

  it('finds the installation id, and no damage, if only the first read throws', async () => {
    const source = httpSource(({ id }) => `/${id}`);
    const first = await read(source);
    const getItem = world.storage.getItem.bind(world.storage);
    const spy = spyOn(world.storage, 'getItem').and.callFake((name) => {
      if (spy.calls.count() === 1) throw new Error('busy');
      return getItem(name);
    });
    expect(await read(source)).toBe(first);
    expect(world.eventsOf('storage-issue').map(({ error }) => error.code)).toEqual([
      'storage-failed',
    ]);
  });

  for (const fault of [
    { failReads: true },
    { failReads: true, latency: 5 },
    { latency: Infinity },
  ]) {
    it(`replaces nothing in a launch that cannot read (${Object.entries(fault)})`, async () => {
      const source = httpSource(({ id }) => `/${id}`);
      const first = await read(source);
      const stored = world.storage.text;
      Object.assign(world.storage, fault);
      expect(await read(source)).not.toBe(first);
      await world.clock.advance(MINUTE);
      Object.assign(world.storage, { failReads: false, latency: undefined });
      expect([world.storage.text, await read(source)]).toEqual([stored, first]);
    });
  }

  it('takes values that come with unchanged: false', async () => {
    let text = 'one';
    const client = await launch({ fetch: () => ({ values: { who: text }, unchanged: false }) });
    text = 'two';
    await client.fetch();
    expect(client.get(who)).toBe('two');
  });

  it('notices a record that was changed into another valid one', async () => {
    await world.cache({ who: 'me' });
    world.storage.items.set(
      CONFIG_RECORD,
      world.storage.items.get(CONFIG_RECORD)!.replace('"me"', '"you"'),
    );
    world.backend.failWith(500);
    expect((await world.launch()).get(who)).toBe('nobody');
    expect(world.eventsOf('storage-issue').map(({ error }) => error.code)).toEqual([
      'storage-corrupt',
    ]);
  });

  describe('in a record without an owner', () => {
    beforeEach(() => {
      const at = world.clock.now();
      const data = {
        sync: { at, context: 1 },
        fetched: { values: { who: 'old' }, receivedAt: at },
        earlier: {},
      };
      world.storage.items.set(
        CONFIG_RECORD,
        JSON.stringify({ format: 1, name: CONFIG_RECORD, revision: at, data }),
      );
      http.answer = down;
    });

    for (const latency of [undefined, 20]) {
      it(`go to the first source alone, in ${latency ?? 0} ms`, async () => {
        world.storage.latency = latency;
        const seen = [];
        for (const url of ['/shop', '/admin', '/shop']) seen.push(await read(httpSource(url)));
        expect(seen).toEqual(['old', 'nobody', 'old']);
      });
    }

    for (const latency of [undefined, 20]) {
      for (const [kind, source, context] of [
        ['environment', httpSource('/c'), { environment: 'prod' }],
        [
          'environment for a source of its own',
          { fetch: () => Promise.reject(down()) },
          { environment: 'prod' },
        ],
        ['user and app', byUser['headers'][0], { id: 'ann', appId: 'shop' }],
        ['address', httpSource(({ country }) => `/${country}`), { id: 'ann', country: 'DE' }],
      ] as const) {
        it(`go with an app that names its ${kind} after the launch, in ${latency ?? 0} ms`, async () => {
          world.storage.latency = latency;
          for (let launches = 0; launches < 2; launches++) {
            const client = world.create({ source, fetch: http.fetch });
            void client.start();
            void client.setContext(context);
            await world.clock.advance(1000);
            expect(client.get(who)).toBe('old');
          }
          void world.client.setContext({ ...context, environment: 'dev' });
          await world.clock.advance(1000);
          expect(world.client.get(who)).toBe('nobody');
        });
      }
    }

    it('stay behind when the app changes the address that it started with', async () => {
      const source = httpSource(({ country }) => `/${country}`);
      const client = await launch(source, { context: { country: 'DE' } });
      await client.setContext({ country: 'FR' });
      expect(client.get(who)).toBe('nobody');
    });

    it('go to one of two sources that start together on slow storage', async () => {
      world.storage.latency = 20;
      const clients = ['/shop', '/admin'].map((url) =>
        createConfigClient(world.options({ source: httpSource(url) })),
      );
      await world.clock.advance(1000);
      expect(clients.map((client) => client.get(who))).toEqual(['old', 'nobody']);
    });

    it('go to the first user alone, and leave storage with them', async () => {
      const client = await launch(byUser['headers'][0]);
      const seen = collect(client.select(who));
      await client.setContext({ id: 'ann' });
      expect(seen).toEqual(['old']);
      expect(await read(byUser['headers'][0], { context: { id: 'bob' } })).toBe('nobody');
      expect(world.storage.text).not.toContain('old');
    });
  });

  describe('from a lagging edge', () => {
    const dated = (body: unknown, day: number) =>
      jsonResponse(body, {
        headers: { 'Last-Modified': new Date(Date.UTC(2029, 0, day)).toUTCString() },
      });
    it('are held off under another cache buster too, and then taken', async () => {
      for (const release of [8, 7]) {
        http.answer = () => dated({ who: release }, release);
        expect(await read(httpSource(`/c?v=${release}`))).toBe('8');
      }
      await world.clock.advance(5 * MINUTE);
      expect(world.client.get(who)).toBe('7');
    });

    const ORDERED: Record<string, [ConfigSource, (version: number) => unknown]> = {
      'a file': [httpSource('/c'), (n) => dated({ who: n }, n)],
      'a combination': [combineSources({ one: httpSource('/c') }), (n) => dated({ who: n }, n)],
      'a template': [
        templateSource(httpSource('/c')),
        (n) => ({ ...asTemplate(`${n}`), version: { versionNumber: `${n}` } }),
      ],
      Firestore: [
        firestoreSource({ projectId: 'p' }),
        (n) => ({
          name: 'n',
          fields: { who: { stringValue: `${n}` } },
          updateTime: `2029-01-0${n}T00:00:00Z`,
        }),
      ],
    };
    for (const [kind, [source, bodyOf]] of Object.entries(ORDERED)) {
      it(`are compared with what another tab has stored, with ${kind}`, async () => {
        http.answer = () => bodyOf(6);
        const tabs = [0, 1].map(() =>
          createConfigClient(world.options({ source, fetch: http.fetch })),
        );
        await Promise.all(tabs.map((tab) => tab.start()));
        for (const [index, version] of [8, 7].entries()) {
          http.answer = () => bodyOf(version);
          await world.clock.advance(1000);
          await tabs[index].fetch({ force: true });
        }
        http.answer = down;
        // A combination's record has no order as a whole.
        expect(await read(source)).toBe(kind === 'a combination' ? '7' : '8');
      });

      for (const latency of [undefined, 500]) {
        it(`are held off for five minutes, across launches, with ${kind}, in ${latency ?? 0} ms`, async () => {
          http.answer = () => bodyOf(8);
          await read(source);
          http.answer = () => bodyOf(7);
          world.storage.latency = latency;
          expect(await read(source)).toBe('8');
          expect(world.eventsOf('source-issue').map(({ error }) => error.message)).toEqual([
            jasmine.stringContaining('older'),
          ]);
          await world.clock.advance(4 * MINUTE);
          expect(await read(source)).toBe('8');
          await world.clock.advance(MINUTE);
          expect([world.client.get(who), current(world.client.status$).fetch]).toEqual([
            '7',
            'success',
          ]);
        });
      }
    }
  });
});
