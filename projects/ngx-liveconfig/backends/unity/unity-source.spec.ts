import { TestBed } from '@angular/core/testing';
import { ConfigPin, withPinning } from 'ngx-liveconfig';
import { unitySource, UnitySourceOptions } from 'ngx-liveconfig/backends';
import {
  booleanKey,
  combineSources,
  ConfigContext,
  ConfigOptions,
  numberKey,
} from 'ngx-liveconfig/core';
import { launchApp } from '../../test-support/angular-world';
import { FakeHttp } from '../../test-support/fake-http';
import { current, HOUR, World } from '../../test-support/world';

describe('unitySource', () => {
  const volume = numberKey('volume', 0);
  const payments = booleanKey('payments', true, { activation: 'immediate' });
  let world: World;
  let http: FakeHttp;
  /** Each config that was published. Its index is its hash. */
  let published: (Record<string, unknown> | undefined)[];

  const launch = (options?: Partial<UnitySourceOptions>, context?: ConfigContext) =>
    world.launch({
      source: unitySource({ projectId: 'game', ...options }),
      fetch: http.fetch,
      context,
    });
  const hashes = () => http.requests.splice(0).map(({ body }) => body.configAssignmentHash);

  beforeEach(() => {
    world = new World();
    published = [{ volume: 3 }];
    http = new FakeHttp(({ body }) => {
      const configAssignmentHash = body.configAssignmentHash ?? String(published.length - 1);
      const settings = published[configAssignmentHash];
      if (!settings) return new Response(null, { status: 400 });
      const metadata = { environmentId: 'env', assignmentId: 'assigned', configAssignmentHash };
      return { configs: { [body.configType]: settings }, metadata };
    });
  });

  it('makes its request from the context, and exposes the assignment', async () => {
    const client = await launch(undefined, {
      id: 'ü-1',
      appVersion: '2.1',
      language: 'de-AT',
      userProperties: { score: 9 },
      signals: { level: 2 },
    });
    expect([http.last.init.method, http.last.url]).toEqual([
      'POST',
      'https://config.services.api.unity.com/settings',
    ]);
    expect(http.last.headers).toEqual({
      'content-type': 'application/json',
      'unity-installation-id': '%C3%BC-1',
    });
    expect(http.last.body).toEqual({
      projectId: 'game',
      userId: 'ü-1',
      configType: 'settings',
      isDebugBuild: false,
      configAssignmentHash: null,
      packageVersion: '4.0.2+RCR',
      attributes: {
        unity: { platform: 'WebGLPlayer', appVersion: '2.1', language: 'de' },
        app: { level: 2 },
        user: { score: 9 },
      },
    });
    expect(client.get(volume)).toBe(3);
    expect(current(client.active$).meta).toEqual({
      environmentId: 'env',
      assignmentId: 'assigned',
      configAssignmentHash: '0',
    });
  });

  it('takes each id, the token and the attributes, as values or functions', async () => {
    const options: Partial<UnitySourceOptions> = {
      url: '/unity',
      configType: 'economy',
      environmentId: ({ environment }) => `${environment}-id`,
      installationId: 'device',
      playerId: async () => 'player',
      customUserId: ({ id }) => id,
      token: async () => 'jwt',
      userAttributes: { paid: true },
      appAttributes: () => ({ level: 5 }),
      unityAttributes: { model: 'phone' },
    };
    const client = await launch(options, { id: 'account', environment: 'live', platform: 'ios' });
    expect(http.last.url).toBe('/unity');
    expect(http.last.headers).toEqual({
      authorization: 'Bearer jwt',
      'content-type': 'application/json',
      'unity-installation-id': 'device',
      'unity-player-id': 'player',
    });
    expect(http.last.body).toEqual(
      jasmine.objectContaining({
        environmentId: 'live-id',
        userId: 'device',
        playerId: 'player',
        customUserId: 'account',
        configType: 'economy',
        attributes: {
          unity: { platform: 'IPhonePlayer', model: 'phone' },
          app: { level: 5 },
          user: { paid: true },
        },
      }),
    );
    expect(client.get(volume)).toBe(3);
    void client.setContext({ id: 'another' });
    expect(client.get(volume)).toBe(0);
  });

  it('tells an empty config from an answer without its settings', async () => {
    expect(() => unitySource({ projectId: ' ' })).toThrowError(/"projectId"/);
    const client = await launch();
    for (const body of [{}, null, { configs: { other: {} } }, { configs: { settings: [] } }]) {
      http.answer = () => body;
      expect((await client.fetch({ force: true })).error?.code).toBe('invalid-payload');
    }
    expect(client.get(volume)).toBe(3);
    http.answer = () => ({ configs: {} });
    await client.fetch({ force: true });
    expect(client.get(volume)).toBe(0);
  });

  describe('with a pin', () => {
    const pass = (time = 0) => world.clock.advance(time);
    const refresh = () => world.client.fetch({ force: true });

    async function start(keys: ConfigOptions['keys'], source = unitySource({ projectId: 'game' })) {
      const client = launchApp(world, {
        options: { source, keys, fetch: http.fetch, minimumFetchInterval: 100 * HOUR },
        features: [withPinning()],
      });
      await pass();
      return client;
    }

    async function startPinned(keys: ConfigOptions['keys']) {
      const client = await start(keys);
      await refresh();
      expect(hashes()).toEqual([null, null]);
      TestBed.inject(ConfigPin).pin(HOUR);
      return client;
    }

    it('sends the hash until the pin ends, after a reload too, and then catches up', async () => {
      await startPinned([volume]);
      published.push({ volume: 7 });
      await refresh();
      const client = await start([volume]);
      await refresh();
      expect([hashes(), client.get(volume)]).toEqual([['0', '0'], 3]);
      await pass(HOUR);
      expect([hashes(), client.get(volume)]).toEqual([[null], 7]);
    });

    it('follows the pin from inside a combination', async () => {
      const source = combineSources({ unity: unitySource({ projectId: 'game' }) });
      const client = await start([volume, payments], source);
      TestBed.inject(ConfigPin).pin(HOUR);
      published.push({ volume: 7, payments: false });
      await refresh();
      expect([hashes(), client.get(volume), client.get(payments)]).toEqual([
        [null, '0', null],
        3,
        false,
      ]);
      await pass(HOUR);
      expect([hashes(), client.get(volume)]).toEqual([[null], 7]);
    });

    it('catches up if the pin ends during a request', async () => {
      const client = await startPinned([volume]);
      published.push({ volume: 7 });
      const { answer } = http;
      http.answer = (request) =>
        new Promise((resolve) => world.clock.schedule(() => resolve(answer(request)), 100));
      void refresh();
      await pass(50);
      TestBed.inject(ConfigPin).unpin();
      await pass(200);
      expect([hashes(), client.get(volume)]).toEqual([['0', null], 7]);
    });

    it('gives kill switches their present values, and never their frozen ones again', async () => {
      published = [{ volume: 3, payments: true }];
      const client = await startPinned([volume, payments]);
      published.push({ volume: 7, payments: false });
      await refresh();
      await refresh();
      expect(hashes()).toEqual(['0', null, '0', null]);
      expect([client.get(volume), client.get(payments)]).toEqual([3, false]);

      published.push(undefined);
      expect((await refresh()).outcome).toBe('failed');
      expect(client.get(payments)).toBe(false);

      published.push({ volume: 7 });
      await refresh();
      expect(client.details(payments)).toEqual({ value: true, source: 'default' });
    });

    it('lets a kill switch inside an object pass, and holds the rest of the object', async () => {
      const on = booleanKey('shop.on', true, { activation: 'immediate' });
      published = [{ shop: { on: true, size: 3 } }];
      const client = await startPinned([on]);
      published.push({ shop: { on: false, size: 7 } });
      await refresh();
      expect([client.get(on), client.getByName('shop.size')]).toEqual([false, 3]);
    });

    it('fetches for a kill switch that is first used while pinned', async () => {
      const client = await startPinned([volume]);
      published.push({ volume: 7, payments: false });
      await refresh();
      client.get(payments);
      await pass();
      expect([client.get(volume), client.get(payments)]).toEqual([3, false]);
    });

    for (const keys of [[volume], [volume, payments]]) {
      it(`outlives a hash that is refused, with ${keys.length - 1} kill switches`, async () => {
        const client = await startPinned(keys);
        published = [undefined, { volume: 7, payments: false }];
        expect((await refresh()).outcome).toBe('updated');
        expect([client.get(volume), client.get(payments)]).toEqual([3, false]);
      });
    }
  });
});
