import { ErrorCode, GeneralError, InMemoryProvider } from '@openfeature/web-sdk';
import {
  booleanKey,
  ConfigKey,
  customKey,
  dateKey,
  enumKey,
  integerKey,
  jsonKey,
  listKey,
  numberKey,
  stringKey,
  urlKey,
} from 'ngx-liveconfig/core';
import { openFeatureSource } from 'ngx-liveconfig/open-feature';
import * as z from 'zod/mini';
import { flagsOf, ProviderWorld } from '../test-support/fake-provider';
import { current } from '../test-support/world';

describe('the values of openFeatureSource', () => {
  const size = numberKey('size', 20);
  const title = stringKey('title', 'Shop');
  const banner = jsonKey('flag', z.object({ text: z.string() }));
  let world: ProviderWorld;

  beforeEach(() => (world = new ProviderWorld()));
  afterEach(() => world.client.destroy());

  const cases: [key: ConfigKey, flag: unknown, expected: unknown][] = [
    [booleanKey('flag', true), false, false],
    [booleanKey('flag', false), false, false],
    [booleanKey('flag', false), 'on', true],
    [booleanKey('flag', false), 1, true],
    [booleanKey('flag', false), { enabled: true, rollout_percentage: 100 }, true],
    [numberKey('flag', 5), 0, 0],
    [integerKey('flag'), '42', 42],
    [stringKey('flag', 'x'), '', ''],
    [stringKey('flag'), 7, '7'],
    [stringKey('flag'), true, 'true'],
    [enumKey('flag', [10, 20]), 20, 20],
    [enumKey('flag', ['a', 'b']), 'b', 'b'],
    [urlKey('flag'), 'https://shop.example', 'https://shop.example'],
    [dateKey('flag'), 1_900_000_000_000, new Date(1_900_000_000_000)],
    [listKey('flag'), ['a', 'b'], ['a', 'b']],
    [listKey('flag', ['a']), [], []],
    [listKey('flag'), 'a, b', ['a', 'b']],
    [banner, { text: 'Hi' }, { text: 'Hi' }],
    [banner, '{"text":"Hi"}', { text: 'Hi' }],
    [customKey('flag', (raw) => raw), {}, {}],
    [customKey('flag', (raw) => raw), false, false],
    [stringKey('flag.api.url'), { api: { url: '/v2' } }, '/v2'],
  ];
  for (const [key, flag, expected] of cases) {
    it(`reads ${JSON.stringify(flag)} with a ${key.type} key whose default is ${key.defaultValue}`, async () => {
      const source = openFeatureSource(new InMemoryProvider(flagsOf({ flag })));
      const client = await world.launch({ source, keys: [key] });
      expect(client.details(key)).toEqual({ value: expected, source: 'remote' });
    });
  }

  it('gives the bundled default for a flag that is missing or disabled', async () => {
    const keys = [booleanKey('on', false), size, title, listKey('tags'), numberKey('missing', 1)];
    const flags = flagsOf({ on: false, size: 1, title: 'a', tags: ['a'] });
    for (const flag of Object.values(flags)) flag.disabled = true;
    const defaults = { on: true, size: 30, title: 'Bundled', tags: ['b'], missing: 2 };
    const source = openFeatureSource(new InMemoryProvider(flags));
    const client = await world.launch({ source, keys, defaults });
    expect(keys.map((key: ConfigKey) => client.details(key))).toEqual(
      Object.values(defaults).map((value) => ({ value, source: 'default' })),
    );
  });

  it('takes a value that only equals the default for a remote one', async () => {
    const client = await world.launchWith(
      {},
      { keys: [size] },
      { answers: { size: { value: 20 } } },
    );
    expect(client.details(size).source).toBe('remote');
  });

  it("leaves the provider's own object unfrozen", async () => {
    const flag = { text: 'Hi' };
    const client = await world.launchWith({ flag }, { keys: [banner] });
    expect([client.get(banner), Object.isFrozen(flag)]).toEqual([flag, false]);
  });

  const failures = {
    'a thrown error': new GeneralError('No'),
    'an error without a code': new TypeError('No'),
    'an error code': { value: 20, errorCode: ErrorCode.PARSE_ERROR },
    'the reason ERROR': { value: 20, reason: 'ERROR' },
    'a mismatch with every type': { value: 20, errorCode: ErrorCode.TYPE_MISMATCH },
    'nesting past the limit': { value: JSON.parse('['.repeat(70) + ']'.repeat(70)) },
  };
  for (const [name, failure] of Object.entries(failures)) {
    it(`keeps a flag's last good value after ${name}, also after a reload, and says so once`, async () => {
      const keys = [size, title];
      const client = await world.launchWith({ size: 5, title: 'A' }, { keys });
      world.provider.answers = { size: failure };
      await world.change({ title: 'B' });
      await world.change({ title: 'C' });
      expect([client.get(size), client.get(title)]).toEqual([5, 'C']);
      expect(world.issues()).toEqual([jasmine.stringContaining('could not evaluate "size"')]);

      await world.launchWith({ title: 'D' }, { keys }, { answers: { size: failure } });
      expect([world.client.get(size), world.client.get(title)]).toEqual([5, 'D']);
    });
  }

  it("does not keep one user's value for the next, whose flag fails", async () => {
    const client = await world.launchWith({ size: 5, title: 'A' }, { keys: [size, title] });
    world.provider.answers = { size: new GeneralError('No') };
    await client.setContext({ id: 'bob' });
    expect(client.get(size)).toBe(20);
  });

  it('keeps the last valid value when the flag gets one that the key refuses', async () => {
    const client = await world.launchWith({ size: 5 }, { keys: [size] });
    await world.change({ size: 'many' });
    expect([client.get(size), client.details(size).issue?.code]).toEqual([5, 'invalid-value']);
  });

  it('goes back to the default when a flag is deleted, by a thrown error or by a code', async () => {
    const client = await world.launchWith({ size: 5, title: 'A' }, { keys: [size, title] });
    world.provider.answers = { size: { value: 20, errorCode: ErrorCode.FLAG_NOT_FOUND } };
    await world.change({});
    expect([client.get(size), client.get(title)]).toEqual([20, 'Shop']);
  });

  it('treats __proto__ as a name like any other', async () => {
    const key = stringKey('__proto__', 'none');
    const client = await world.launchWith(JSON.parse('{"__proto__":"own"}'), { keys: [key] });
    expect(client.get(key)).toBe('own');
  });

  it('lists reasons, variants and metadata in the snapshot', async () => {
    const answer = { value: 5, reason: 'SPLIT', variant: 'few', flagMetadata: { team: 'a' } };
    const client = await world.launchWith({}, { keys: [size] }, { answers: { size: answer } });
    expect(current(client.active$).meta).toEqual({
      flags: { size: { key: 'size', reason: 'SPLIT', variant: 'few', metadata: { team: 'a' } } },
      experiments: { size: { variant: 'few', names: ['size'] } },
    });
  });
});
