import { withExperiments } from 'ngx-liveconfig';
import { ofrepSource, OfrepSourceOptions } from 'ngx-liveconfig/backends';
import { ConfigContext, enumKey, stringKey } from 'ngx-liveconfig/core';
import { launchApp } from '../../test-support/angular-world';
import { FakeHttp, jsonResponse, SeenRequest } from '../../test-support/fake-http';
import { World } from '../../test-support/world';

describe('ofrepSource, where services differ', () => {
  const layout = enumKey('layout', ['list', 'grid'], 'list');
  const title = stringKey('title', 'Shop');
  const grid = { key: 'layout', value: 'grid', variant: 'grid', reason: 'TARGETING_MATCH' };
  let world: World;
  let http: FakeHttp;
  let flags: unknown[];

  const launch = (options?: OfrepSourceOptions, context: ConfigContext = { id: 'u1' }) =>
    world.launch({ source: ofrepSource('/flags', options), fetch: http.fetch, context });
  const contexts = () => http.requests.splice(0).map(({ body }) => body.context);
  const refusal = (errorCode: string) =>
    jsonResponse({ errorCode, errorDetails: 'quotes the request' }, { status: 400 });

  beforeEach(() => {
    world = new World();
    flags = [grid];
    http = new FakeHttp(() => ({ flags }));
  });

  describe('a service that takes only text in a context, as Flipt does', () => {
    const context = {
      id: 'u1',
      audiences: ['beta'],
      browser: { name: 'Chrome', version: '140' },
      signals: { level: 2 },
    };
    const takesText = (refuse: () => Response) => (request: SeenRequest) =>
      Object.values(request.body.context).every((value) => typeof value === 'string')
        ? { flags }
        : refuse();

    it('gets text, and is refused only once', async () => {
      http.answer = takesText(() => refusal('INVALID_CONTEXT'));
      const client = await launch(undefined, context);
      expect([client.get(layout), world.eventsOf('fetch-failed')]).toEqual(['grid', []]);
      const text = {
        targetingKey: 'u1',
        audiences: '["beta"]',
        browser: '{"name":"Chrome","version":"140"}',
        level: '2',
      };
      expect(contexts()).toEqual([jasmine.objectContaining({ level: 2 }), text]);
      await client.setContext({ ...context, id: 'u2' });
      expect(contexts()).toEqual([{ ...text, targetingKey: 'u2' }]);
    });

    it("gets the app's own context as text, also where the refusal's body is lost", async () => {
      http.answer = takesText(() => new Response(null, { status: 400 }));
      await launch({ context: { paid: false, since: new Date(0), team: null, seat: undefined } });
      expect(contexts()[1]).toEqual({
        targetingKey: 'u1',
        paid: 'false',
        since: '1970-01-01T00:00:00.000Z',
      });
    });

    it('is not taken for one that refuses for another cause, which the error names', async () => {
      const client = await launch(undefined, context);
      for (const [code, requests] of [
        ['GENERAL', 1],
        ['INVALID_CONTEXT', 2],
      ] as const) {
        contexts();
        http.answer = () => refusal(code);
        const { error } = await client.fetch({ force: true });
        expect([error?.code, error?.status]).toEqual(['http-status', 400]);
        expect(error?.message).toContain(code);
        expect(error?.message).not.toContain('quotes');
        expect(contexts().length).toBe(requests);
      }
      http.answer = () => ({ flags });
      await client.fetch({ force: true });
      expect(contexts()).toEqual([jasmine.objectContaining({ level: 2 })]);
    });

    it('is not asked twice with a context that is text already', async () => {
      http.answer = () => refusal('INVALID_CONTEXT');
      await launch();
      expect(contexts()).toEqual([{ targetingKey: 'u1' }]);
    });
  });

  for (const [answer, entry] of Object.entries({
    "Flipt's answer when no rule matches": { value: '', variant: '', reason: 'UNKNOWN' },
    "Flipt's answer for a rule with no variant": { ...grid, value: '', variant: '' },
    "Flipt's answer for a disabled flag": { value: '', variant: '', reason: 'DISABLED' },
    "flagd's answer for a flag with no default variant": { errorCode: 'FLAG_NOT_FOUND' },
    "GO Feature Flag's answer for a disabled flag": {
      value: null,
      variant: 'SdkDefault',
      reason: 'DISABLED',
      errorCode: '',
    },
  })) {
    it(`gives the default for ${answer}`, async () => {
      flags = [grid, { key: 'title', value: 'Sale' }];
      const client = await launch();
      expect([client.get(layout), client.get(title)]).toEqual(['grid', 'Sale']);
      flags = ['layout', 'title'].map((key) => ({ ...entry, key }));
      await client.fetch();
      expect([client.details(layout), client.details(title)]).toEqual([
        { value: 'list', source: 'default' },
        { value: 'Shop', source: 'default' },
      ]);
      expect(world.eventsOf('source-issue')).toEqual([]);
    });
  }

  it('keeps an empty text that is a value', async () => {
    for (const entry of [
      { variant: 'blank', reason: 'TARGETING_MATCH' },
      { variant: '', reason: 'STATIC' },
      { reason: 'UNKNOWN' },
    ]) {
      flags = [{ key: 'title', value: '', ...entry }];
      expect((await launch()).details(title)).toEqual({ value: '', source: 'remote' });
    }
  });

  it('logs the splits of flagd and Flipt with the line in the docs, the rest group too', async () => {
    flags = [
      { ...grid, key: 'exp_layout' },
      { key: 'exp_pay', value: false, variant: 'false', reason: 'DEFAULT' },
      { key: 'exp_none', value: '', variant: '', reason: 'UNKNOWN' },
      grid,
    ];
    const source = ofrepSource('/flags', { isExperiment: ({ key }) => key.startsWith('exp_') });
    const client = launchApp(world, {
      options: { source, fetch: http.fetch },
      features: [withExperiments()],
    });
    await world.clock.advance(0);
    for (const name of ['exp_layout', 'exp_pay', 'exp_none', 'layout']) client.getByName(name);
    await world.clock.advance(0);
    expect(world.eventsOf('exposure').map((event) => [event.experiment, event.variant])).toEqual([
      ['exp_layout', 'grid'],
      ['exp_pay', 'false'],
    ]);
  });

  describe('a service whose ETag stands for its rules', () => {
    let plan: string;
    const etags = () => http.requests.splice(0).map(({ headers }) => headers['if-none-match']);

    beforeEach(() => {
      plan = 'free';
      http.answer = ({ headers, body }) => {
        if (headers['if-none-match'] === '"rules"') return new Response(null, { status: 304 });
        const flags = [{ key: 'title', value: body.context.plan ?? headers['x-plan'] }];
        return jsonResponse({ flags }, { headers: { ETag: '"rules"' } });
      };
    });

    for (const [option, options] of Object.entries<OfrepSourceOptions>({
      context: { context: () => ({ plan }) },
      headers: { headers: () => ({ 'X-Plan': plan }) },
    })) {
      it(`gets no ETag when the function for ${option} gives something else`, async () => {
        const client = await launch(options);
        await client.fetch();
        plan = 'pro';
        await client.fetch();
        expect(client.get(title)).toBe('pro');
        await launch(options);
        plan = 'team';
        expect((await launch(options)).get(title)).toBe('team');
        expect(etags()).toEqual([undefined, '"rules"', undefined, '"rules"', undefined]);
      });
    }

    it('gets no ETag from a build that had another fixed context', async () => {
      await launch({ context: { plan: 'free' } });
      expect((await launch({ context: { plan: 'pro' } })).get(title)).toBe('pro');
    });

    it('keeps a failed flag past a new token, but not past a new context', async () => {
      let token = 0;
      const client = await launch({
        context: () => ({ plan }),
        headers: () => ({ Authorization: `Bearer secret-${token++}` }),
      });
      http.answer = () => ({ flags: [{ key: 'title', errorCode: 'GENERAL' }] });
      await client.fetch();
      expect(client.get(title)).toBe('free');
      expect(world.storage.text).not.toContain('secret');
      plan = 'pro';
      await client.fetch();
      expect(client.get(title)).toBe('Shop');
    });
  });
});
