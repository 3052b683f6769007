import {
  booleanKey,
  combineSources,
  ConfigOptions,
  flagList,
  httpSource,
  integerKey,
  jsonKey,
  listKey,
  numberKey,
  stringKey,
} from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { compileTemplate, templateSource } from 'ngx-liveconfig/targeting';
import * as z from 'zod/mini';
import { FakeHttp } from '../../test-support/fake-http';
import { World } from '../../test-support/world';

describe('the file that a team already has', () => {
  const keys = { on: booleanKey('on', false), checkout: booleanKey('new_checkout', false) };
  let world: World;
  let warnings: string[];
  let http: FakeHttp;

  /** Fetches twice, so that a warning that comes more than once shows. */
  async function serve(text: string, status = 200) {
    http.answer = () => new Response(text, { status });
    const result = await world.client.fetch({ force: true });
    await world.client.fetch({ force: true });
    await ɵjson.loadDiagnosis();
    await world.clock.advance(0);
    return result;
  }
  function create(options?: Partial<ConfigOptions>) {
    const logger = { warn: (message: string) => warnings.push(message) };
    return world.create({
      source: httpSource('config.json'),
      fetch: http.fetch,
      keys,
      logger,
      ...options,
    });
  }

  beforeEach(() => {
    world = new World();
    warnings = [];
    http = new FakeHttp(() => ({}));
    create();
  });

  for (const [text, expected] of [
    ['{"data": {"on": true}}', /one level down, in "data".*pick.*"data\.on"/],
    ['{"a": {"b": {"on": true}}}', /further down, in "a\.b"/],
    ['{"error": "Unauthorized"}', /error body/],
    ['{"message": "Forbidden"}', /error body/],
    ['{"type": "about:blank", "title": "Unauthorized", "status": 401}', /error body/],
    ['{"fault": {"faultstring": "Invalid key"}}', /error body/],
    ['{"errcode": 40001, "errmsg": "invalid credential"}', /error body/],
    ['{"exception": "Denied"}', /error body/],
    ['{"success": false}', /error body/],
    ['{"ok": false}', /error body/],
    ['{"title": "Gone", "status": 410, "detail": "No"}', /error body/],
    ['{"toggles": [{"name": "on", "enabled": true}]}', /"toggles".*pick: flagList/],
    [
      '{"feature_management": {"feature_flags": [{"id": "on", "enabled": true}]}}',
      /pick: flagList/,
    ],
    ['{"items": [{"key": "on", "value": true}]}', /flagList\(body\.items\)/],
    ['[{"name": "on", "enabled": true}]', /flagList/],
    ['{"parameters": {"on": {"defaultValue": {"value": "true"}}}}', /templateSource/],
    ['{"code": 0, "message": "ok", "data": {"on": true}}', /one level down, in "data"/],
    ['{"error": "Denied", "reason": "No token", "stack": "at check"}', /error body/],
    ['{"errors": [{"message": "Denied"}], "data": null, "extensions": {}}', /error body/],
    ['{"message": "Down", "exception": "E", "file": "a.php", "line": 1}', /error body/],
    ['{"name": "Denied", "message": "No", "code": 401, "className": "denied"}', /error body/],
    ['{"flags": {"on": {"variants": {"a": true}, "defaultVariant": "a"}}}', /"flags".*OpenFeature/],
    ['{"features": {"on": {"defaultValue": false, "rules": []}}}', /"features".*OpenFeature/],
    ['"on": true\n"n": 2', /is YAML/],
    ['; flags\n[flags]\non = true', /TOML or INI/],
    ['FLAGS={"on": true}\nN=2', /\.env/],
    ['FLAGS = [\n  { on: true }\n];', /a script/],
    [';(function (w) { w.on = true; })(this);', /a script/],
    ['{"on": ${FLAG_ON}}', /placeholder.*line 1, column 8/],
    ['{\n<<<<<<< HEAD\n"on": true\n=======\n>>>>>>> main\n}', /merge conflict.*line 2/],
    ['```json\n{"on": true}\n```', /Markdown/],
    ['on: true', /is YAML/],
    ['# flags\n---\nflags:\n  - on', /is YAML/],
    ['ON=true', /\.env/],
    ['# flags\nexport ON=true', /\.env/],
    ['[flags]\non = true', /TOML or INI/],
    ['window.env = {"on": true};', /a script/],
    ['/* env */\n(function (window) { window.on = true; })(this);', /a script/],
    ['export default { on: true };', /a script/],
    ['{ on: true }', /name in double quotes.*line 1, column 3/],
  ] as const) {
    it(`says once what ${JSON.stringify(text)} is, and keeps good values`, async () => {
      await serve('{"on": true}');
      expect((await serve(text)).outcome).toBe('failed');
      expect(warnings).toEqual([jasmine.stringMatching(expected)]);
      expect([world.client.get(keys.on), create().get(keys.on)]).toEqual([true, true]);
    });

    if (text.includes('Forbidden')) continue;
    it(`says once what ${JSON.stringify(text)} is on a first visit`, async () => {
      await serve(text);
      expect(warnings).toEqual([jasmine.stringMatching(expected)]);
    });
  }

  for (const text of [
    '{"ok": false, "error": "invalid_auth", "provided": "none", "needed": "read"}',
    '{"result": null, "success": false, "error": {"code": 0}, "redirectTo": null, "login": true}',
  ]) {
    it(`keeps good values from an error body with fields of its own, ${text}`, async () => {
      await serve('{"on": true}');
      await serve(text);
      expect([world.client.get(keys.on), warnings]).toEqual([
        true,
        [jasmine.stringContaining('error body')],
      ]);
    });
  }

  for (const text of [
    '{"error": "Unauthorized", "message": "No token"}',
    '{"statusCode": 401, "message": "No token"}',
  ]) {
    it(`knows ${text} for an error body although the app has a key named message`, async () => {
      const message = stringKey('message');
      const client = create({ keys: [keys.on, message] });
      await serve('{"on": true, "message": "Hello"}');
      await serve(text);
      expect([client.get(keys.on), client.get(message)]).toEqual([true, 'Hello']);
      expect(warnings).toEqual([jasmine.stringContaining('error body')]);
      await serve('{"message": "Bye", "title": "Shop"}');
      expect(client.get(message)).toBe('Bye');
    });
  }

  it('finds a key that is named as an environment variable would be', async () => {
    create({ keys: [keys.on, booleanKey('FeatureManagement__Demo')] });
    await serve('{"on": true, "FeatureManagement": {"Demo": true}}');
    expect(warnings).toEqual([jasmine.stringContaining('"FeatureManagement.Demo"')]);
  });

  it('takes a config with error texts whose keys are first used later', async () => {
    const client = create({ keys: [] });
    await serve('{"errors": {"gone": "Sold out"}, "page_size": 3}');
    expect([client.get(numberKey('page_size', 1)), warnings]).toEqual([3, []]);
  });

  for (const [text, expected] of [
    ['{"new_checkout": true, "FeatureManagement": {"on": true}}', /"FeatureManagement\.on"/],
    ['{"new_checkout": true, "app": {"flags": {"on": true}}}', /"app\.flags\.on"/],
    ['{"on": true, "features": ["new_checkout"]}', /"new_checkout".*list "features".*"pick"/],
    ['{"Features": [{"Name": "on", "IsEnabled": true}]}', /"on".*list "Features".*"pick"/],
    ['{"on": true, "New_Checkout": true}', /"new_checkout" has no value.*"New_Checkout"/],
    ['{"newCheckout": true}', /"new_checkout" has no value.*"newCheckout"/],
    ['{"on": true, "new-checkout": true}', /"new-checkout"/],
    ['{"on": true, "new checkout": true}', /"new checkout"/],
    ['{"on": true, "new.checkout": true}', /"new\.checkout"/],
    ['{"on": true, "flags": {"new_checkout": true}}', /"flags\.new_checkout"/],
    ['{"on": true,\n "on": false}', /"on" appears twice.*line 2, column 2/],
    ['{"on": true, "a": {"b": 1, "\\u0062": 2}}', /appears twice/],
    ['{"other": 1}', /No key of the app.*"on".*"other"/],
    ['{}', /No key of the app.*it is empty/],
  ] as const) {
    it(`takes ${JSON.stringify(text)}, and says once what is odd`, async () => {
      expect((await serve(text)).outcome).toBe('updated');
      expect(warnings).toEqual([jasmine.stringMatching(expected)]);
    });
  }

  for (const text of [
    '{"on": true}',
    '{"on": true, "new_checkout": null, "other": 1}',
    '{"on": true, "error": "a name like any other"}',
    '{"on": true, "a": {"b": 1}, "c": {"b": 1}, "text": "\\"b\\" : 1.10, // \\"b\\": 2"}',
    '{"on": true, /* note */ "n": 2,}',
    '// top\r\n{"on": true, // end\r\n "list": [1, 2, /* , */ ], "url": "https://a/*b*/" }\n// bottom',
  ]) {
    it(`reads ${JSON.stringify(text)} without a word`, async () => {
      await serve(text);
      expect([world.client.get(keys.on), warnings]).toEqual([true, []]);
    });
  }

  it("says nothing of a common word inside another key's value", async () => {
    await serve('{"new_checkout": true, "lamp": {"on": true}, "words": ["on"]}');
    expect(warnings).toEqual([]);
  });

  it('looks again when a key is first used later', async () => {
    const client = create({ keys: [] });
    await serve('{"message": "Hello", "PageSize": 3}');
    expect([client.get(stringKey('message')), client.get(numberKey('page_size', 1))]).toEqual([
      'Hello',
      1,
    ]);
    await serve('{"message": "Hello", "PageSize": 3}');
    expect(warnings).toEqual([jasmine.stringContaining('"PageSize"')]);
  });

  it("keeps a combination's member from taking an error body", async () => {
    const client = create({ source: combineSources({ one: httpSource('config.json') }) });
    await serve('{"on": true}');
    await serve('{"error": {"code": 401}}');
    expect([client.get(keys.on), warnings[0]]).toEqual([
      true,
      jasmine.stringContaining('error body'),
    ]);
  });

  it('reads a template with comments, and reports a parameter that it has twice', async () => {
    await compileTemplate({});
    const client = create({ source: templateSource(httpSource('config.json')) });
    const on = (value: string) => `"on": {"defaultValue": {"value": "${value}"}},`;
    await serve(`{"parameters": { ${on('false')} /* again */ ${on('true')} }}`);
    expect([client.get(keys.on), warnings]).toEqual([true, [jasmine.stringContaining('twice')]]);
  });

  describe('in production', () => {
    const scope = globalThis as { ngDevMode?: unknown };
    const { ngDevMode } = scope;
    beforeEach(() => (scope.ngDevMode = false));
    afterEach(() => (scope.ngDevMode = ngDevMode));

    for (const [text, status, expected] of [
      ['', 404, /config\.json answered 404/],
      ['on: true', 200, /YAML.*convert/],
      ['{"On": true}', 200, /"On"/],
      ['{"on": "flase"}', 200, /"flase"/],
    ] as const) {
      it(`tells the console once of ${text || status}`, async () => {
        const warn = spyOn(console, 'warn');
        create({ logger: undefined });
        await serve(text, status);
        expect(warn.calls.allArgs()).toEqual([[jasmine.stringMatching(expected)]]);
      });
    }
  });

  describe('with numbers', () => {
    const text = `{"on": true, "id": 1234567890123456789, "v": 1.10, "app": {"min": 2.0, "ratio": 0.50},
      "plain": 1.1, "big": 1e3, "all": [1.10, 1.9], "round": 1000000000000000000000000}`;

    for (const [kind, source] of Object.entries({
      'a file': httpSource('config.json'),
      'a combination': combineSources({ one: httpSource('config.json') }),
    })) {
      it(`gives text keys the digits as written, from ${kind} and from its cache`, async () => {
        create({ source });
        await serve(text);
        for (const client of [world.client, create({ source })]) {
          const names = ['id', 'v', 'app.min', 'plain', 'big'];
          expect(names.map((name) => client.get(stringKey(name)))).toEqual([
            ...['1234567890123456789', '1.10', '2.0', '1.1', '1e3'],
          ]);
          expect(client.get(listKey('all'))).toEqual(['1.10', '1.9']);
        }
      });
    }

    it('keeps the digits on a path that leads through JSON text', async () => {
      await serve(JSON.stringify({ on: true, json: text }));
      const { client } = world;
      const names = ['id', 'v', 'app.min', 'plain'].map((name) => stringKey(`json.${name}`));
      expect(names.map((key) => client.get(key))).toEqual([
        '1234567890123456789',
        '1.10',
        '2.0',
        '1.1',
      ]);
      expect(client.get(numberKey('json.app.ratio'))).toBe(0.5);
      expect(client.get(jsonKey('json.app', z.object({ ratio: z.number() })))).toEqual({
        ratio: 0.5,
      });
      expect(client.details(numberKey('json.id')).issue?.code).toBe('invalid-value');
    });

    it('gives other keys numbers, and an issue where a digit would be lost', async () => {
      await serve(text);
      const { client } = world;
      expect(client.get(jsonKey('app', z.object({ ratio: z.number() })))).toEqual({ ratio: 0.5 });
      expect([client.get(numberKey('v')), client.get(numberKey('round'))]).toEqual([1.1, 1e24]);
      for (const key of [numberKey('id', 0), integerKey('id', 0)]) {
        expect(create().details(key).issue?.code).toBe('invalid-value');
      }
    });
  });

  for (const field of [
    ...['targeting', 'segments', 'constraints', 'onlyUsers', 'onlyInEnv', 'roles'],
    ...['activeFrom', 'valid_until', 'startDate', 'audience'],
  ]) {
    it(`does not take a flag with "${field}" for on, but does for off`, async () => {
      await serve(JSON.stringify({ on: { enabled: true, [field]: ['a'] } }));
      expect([world.client.get(keys.on), warnings]).toEqual([
        false,
        [jasmine.stringContaining(field)],
      ]);
      await serve('{"on": {"enabled": true, "description": "Search", "owner": "Shop"}}');
      expect(world.client.get(keys.on)).toBeTrue();
      await serve(JSON.stringify({ on: { enabled: false, [field]: ['a'] } }));
      expect(world.client.get(keys.on)).toBeFalse();
    });
  }

  describe('with flagList', () => {
    const read = async (body: unknown) => {
      const client = create({ source: httpSource('config.json', { pick: flagList }), keys: [] });
      await serve(JSON.stringify(body));
      return client.getAll();
    };
    const list = [
      { name: 'a', enabled: true },
      { id: 'b', enabled: 'false', conditions: { requirement_type: 'All', client_filters: [] } },
      { key: 'c', name: 'The third', value: 7, strategies: [] },
      { id: 4, name: 'd', enabled: true, value: 'red' },
      { id: 'e', name: 'The fifth', enabled: false, value: true },
    ];
    for (const body of [
      list,
      { toggles: list },
      { flags: list },
      { features: list },
      { feature_management: { feature_flags: list } },
    ]) {
      it(`reads a list in ${Object.keys(body)[0]}`, async () => {
        expect(await read(body)).toEqual({ a: true, b: false, c: 7, d: 'red', e: false });
        expect(warnings).toEqual([]);
      });
    }

    for (const more of [
      { conditions: { client_filters: [{ name: 'Microsoft.Targeting' }] } },
      { filters: [{ name: 'percentage' }] },
      { strategies: [{ name: 'userWithId' }] },
      { EnabledFor: [{ Name: 'Window' }] },
      { roles: ['admin'] },
      { onlyIn: ['dev'] },
      { users: 'ann,bob' },
      { config: { rules: [{ country: 'DE' }] } },
      { environments: { production: false } },
      { startDate: '2099-01-01' },
      { active_until: '2020-01-01' },
      { minVersion: '3.0.0' },
      { archived: true },
      { enabled: undefined, value: true, isActive: false },
      { rolloutPercentage: 0 },
      { enabled: 'perhaps' },
      { enabled: undefined },
    ]) {
      it(`leaves out and reports an entry with ${JSON.stringify(more)}`, async () => {
        expect(await read([list[0], { name: 'ruled', enabled: true, ...more }])).toEqual({
          a: true,
        });
        expect(warnings).toEqual([jasmine.stringContaining('"ruled" keeps its default')]);
      });
    }

    it('does not call a list empty whose entries all keep their defaults', async () => {
      create({ source: httpSource('config.json', { pick: flagList }) });
      await serve('[{"name": "on", "enabled": true, "roles": ["admin"]}]');
      expect(warnings).toEqual([jasmine.stringContaining('"on" keeps its default')]);
    });

    it('reads an entry with fields that only describe it', async () => {
      const entry = {
        ...{ name: 'a', enabled: true, active: true, archived: false, stale: true, roles: [] },
        ...{ tags: ['shop'], owners: ['ann'], group: 'Shop', endpoint: '/a', version: 3 },
        ...{ createdAt: '2020-01-01', createdBy: { user: 'ann' }, config: { sizes: [1, 2] } },
        ...{ variants: [{ name: 'red' }], metadata: { rollout: 'done' } },
      };
      expect([await read([entry]), warnings]).toEqual([{ a: true }, []]);
    });

    it('takes an entry that is off for off, whomever it would be for', async () => {
      const entry = { name: 'a', enabled: false, roles: ['admin'], archived: true };
      expect([await read([entry]), warnings]).toEqual([{ a: false }, []]);
    });

    it('finds the rules that an export of Unleash has beside the list', async () => {
      const featureStrategies = [{ featureName: 'ruled', name: 'flexibleRollout' }];
      const features = [list[0], { name: 'ruled', enabled: true }];
      expect(await read({ features, featureStrategies })).toEqual({ a: true });
      expect(warnings).toEqual([jasmine.stringMatching(/"ruled".*"featureStrategies"/)]);
    });

    it('passes a percentage on, and takes __proto__ for a name', async () => {
      const entry = { name: '__proto__', enabled: true, rollout_percentage: 5 };
      expect(Object.entries(await read([entry]))).toEqual([
        ['__proto__', { enabled: true, rollout_percentage: 5 }],
      ]);
    });

    it('reports an entry without a name, a name twice, and a file without a list', async () => {
      await read([null, list[0], list[0]]);
      await serve('{"features": {"a": true}}');
      expect(warnings).toEqual(
        ['Entry 1', 'twice', 'no list'].map(jasmine.stringContaining) as never,
      );
    });
  });
});
