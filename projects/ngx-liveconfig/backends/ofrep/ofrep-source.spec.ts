import { withExperiments } from 'ngx-liveconfig';
import { ofrepSource, OfrepSourceOptions } from 'ngx-liveconfig/backends';
import { ConfigContext, numberKey } from 'ngx-liveconfig/core';
import { launchApp } from '../../test-support/angular-world';
import { FakeHttp, jsonResponse } from '../../test-support/fake-http';
import { current, World } from '../../test-support/world';

describe('ofrepSource', () => {
  const size = numberKey('size', 0);
  const failed = { key: 'size', errorCode: 'PARSE_ERROR', errorDetails: 'quotes the request' };
  let world: World;
  let http: FakeHttp;
  let flags: unknown[];

  const launch = (options?: OfrepSourceOptions, context: ConfigContext = { id: 'u1' }) =>
    world.launch({ source: ofrepSource('/flags', options), fetch: http.fetch, context });
  const etags = () => http.requests.map(({ headers }) => headers['if-none-match']);

  beforeEach(() => {
    world = new World();
    flags = [{ key: 'size', value: 20, reason: 'SPLIT', variant: 'large' }];
    http = new FakeHttp(() =>
      jsonResponse({ flags, metadata: { version: 'v12' } }, { headers: { ETag: '"1"' } }),
    );
  });

  it('posts the context, flat', async () => {
    await launch(undefined, {
      id: 'u1',
      country: 'AT',
      userProperties: { plan: 'free' },
      signals: { level: 2, targetingKey: 'no' },
    });
    expect(http.last.init.method).toBe('POST');
    expect(http.last.headers).toEqual({ 'content-type': 'application/json' });
    expect(http.last.body).toEqual({
      context: { targetingKey: 'u1', country: 'AT', plan: 'free', level: 2 },
    });
  });

  it('takes headers, credentials and a context of its own', async () => {
    const options: OfrepSourceOptions = {
      headers: async () => ({ 'X-API-Key': 'key' }),
      credentials: 'include',
      context: ({ country }) => ({ region: country }),
    };
    await launch(options, { id: 'u1', country: 'AT' });
    expect([http.last.headers['x-api-key'], http.last.init.credentials]).toEqual([
      'key',
      'include',
    ]);
    expect(http.last.body).toEqual({ context: { targetingKey: 'u1', region: 'AT' } });
  });

  it('takes the address as people write it', async () => {
    expect(() => ofrepSource('')).toThrowError(/"baseUrl"/);
    for (const end of ['', '/', '/ofrep/v1', '/ofrep/v1/evaluate/flags/']) {
      await world.launch({ source: ofrepSource(`//flags.test${end}?team=a`), fetch: http.fetch });
      expect(http.last.url).toBe('//flags.test/ofrep/v1/evaluate/flags?team=a');
    }
  });

  it('sends the ETag after a reload, but not for another context', async () => {
    await launch();
    const client = await launch();
    await client.setContext({ id: 'u1', country: 'AT' });
    expect(etags()).toEqual([undefined, '"1"', undefined]);
  });

  it('reads values and what is said of them, and gives a flag with no value its default', async () => {
    const client = await launch();
    flags = [
      { key: 'size', reason: 'DISABLED' },
      { key: 'off', value: false, reason: 'STATIC', variant: 'off', metadata: { team: 'a' } },
      { key: '__proto__', value: { list: [0, ''] } },
    ];
    await client.fetch();
    const { values, version, meta } = current(client.active$);
    expect(client.details(size)).toEqual({ value: 0, source: 'default' });
    expect(JSON.stringify(values)).toBe('{"off":false,"__proto__":{"list":[0,""]}}');
    expect([version, meta?.['metadata']]).toEqual(['v12', { version: 'v12' }]);
    expect(meta?.['flags']).toEqual(
      jasmine.objectContaining({
        off: { key: 'off', reason: 'STATIC', variant: 'off', metadata: { team: 'a' } },
      }),
    );
  });

  it('keeps the value and the variant of a flag that fails, and says so once', async () => {
    await launch();
    flags = [failed, { key: 'other', value: 1 }];
    const client = await launch();
    await client.fetch();
    expect([client.get(size), client.getByName('other')]).toEqual([20, 1]);
    expect(current(client.active$).meta?.['experiments']).toEqual({
      size: { variant: 'large', names: ['size'] },
    });
    const messages = world.eventsOf('source-issue').map(({ error }) => error.message);
    expect(messages).toEqual([jasmine.stringContaining('"size" (PARSE_ERROR)')]);
    expect(messages[0]).not.toContain(failed.errorDetails);
    expect(etags()).toEqual([undefined, '"1"', undefined]);
  });

  it('does not carry a failed flag over to another context', async () => {
    const client = await launch();
    flags = [failed];
    await client.setContext({ id: 'u1', country: 'AT' });
    expect(client.get(size)).toBe(0);
  });

  it('keeps apart the clients that share it', async () => {
    const source = ofrepSource('/flags');
    await world.launch({ source, fetch: http.fetch, context: { id: 'u1' } });
    flags = [failed];
    for (const other of [new World(), new World()]) {
      const client = await other.launch({ source, fetch: http.fetch, context: { id: 'u1' } });
      expect([client.get(size), other.eventsOf('source-issue').length]).toEqual([0, 1]);
    }
  });

  it('refuses JSON that is no evaluation', async () => {
    const client = await launch();
    for (const body of [{}, null, { flags: {} }, { flags: [null] }, { errorCode: 'GENERAL' }]) {
      http.answer = () => body;
      expect((await client.fetch({ force: true })).error?.code).toBe('invalid-payload');
    }
    expect(client.get(size)).toBe(20);
  });

  it('counts the variants of splits for exposure, or those that the app chooses', async () => {
    flags.push({ key: 'hue', value: 1, reason: 'TARGETING_MATCH', variant: 'red' });
    const cases: [OfrepSourceOptions, string][] = [
      [{}, 'size large'],
      [{ isExperiment: ({ key }) => key === 'hue' }, 'hue red'],
    ];
    for (const [options, exposure] of cases) {
      const client = launchApp(world, {
        options: { source: ofrepSource('/flags', options), fetch: http.fetch },
        features: [withExperiments()],
      });
      await world.clock.advance(0);
      expect([client.get(size), client.getByName('hue')]).toEqual([20, 1]);
      await world.clock.advance(0);
      const seen = world
        .eventsOf('exposure')
        .map((event) => `${event.experiment} ${event.variant}`);
      expect(seen).toEqual([exposure]);
    }
  });

  it('asks without a stored ETag that no header can carry', async () => {
    await launch();
    world.storage.damage('config', /"marker":"\S+ \S+ /, '$&a\\nb');
    await launch();
    expect(etags()).toEqual([undefined, undefined]);
  });
});
