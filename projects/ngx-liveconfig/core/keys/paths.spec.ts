import { TestBed } from '@angular/core/testing';
import { ConfigOverrides, withOverrides } from 'ngx-liveconfig';
import { booleanKey, combineSources, numberKey, stringKey } from 'ngx-liveconfig/core';
import { launchApp } from '../../test-support/angular-world';
import { FakeBackend } from '../../test-support/fake-backend';
import { collect, current, World } from '../../test-support/world';

describe('a key whose name is a path', () => {
  const url = stringKey('api.url', 'own');
  const size = numberKey('list.size', 0);
  let world: World;
  beforeEach(() => (world = new World()));

  for (const [values, expected] of [
    [{ api: { url: 'nested' } }, 'nested'],
    [{ api: { url: 'nested' }, 'api.url': 'flat' }, 'flat'],
    [{ api: { url: 'nested' }, 'api.url': null }, 'own'],
    [{ api: '{"url": "in text"}' }, 'in text'],
    [{ api: 'text' }, 'own'],
    [{ api: null }, 'own'],
    [{ api: {} }, 'own'],
  ] as const) {
    it(`reads ${expected} from ${JSON.stringify(values)}`, async () => {
      world.backend.values = values;
      const client = await world.launch({ keys: [url] });
      expect([client.get(url), client.getByName('api.url')]).toEqual([expected, expected]);
    });
  }

  it('passes names with dots, reads lists, and finds nothing in a prototype', async () => {
    world.backend.values = {
      Log: { 'Microsoft.AspNetCore': { Level: 'warn' } },
      hosts: ['a', 'b'],
    };
    const names = ['Log.Microsoft.AspNetCore.Level', 'hosts.1', 'Log.constructor.name'];
    expect(names.map((await world.launch()).getByName)).toEqual(['warn', 'b', undefined]);
  });

  it('reads bundled defaults and single layers', async () => {
    world.backend.values = { api: { url: 'fetched' } };
    const client = await world.launch({
      keys: [url],
      activation: 'manual',
      defaults: { api: { url: 'bundled' } },
    });
    expect([client.get(url), client.getFromLayer(url, 'fetched')]).toEqual(['bundled', 'fetched']);
    expect(current(client.pendingKeys$)).toEqual(['api', 'api.url']);
  });

  it('notifies only for its own part', async () => {
    const seen = collect((await world.launch()).select(url));
    for (const api of [{ url: 'a', n: 1 }, { url: 'a', n: 2 }, { n: 2 }])
      await world.publish({ api });
    expect(seen).toEqual(['own', 'a', 'own']);
  });

  for (const keys of [[size], []]) {
    it(`keeps its last valid value across a reload, if it is ${keys.length ? 'listed' : 'used later'}`, async () => {
      await world.launch({ keys });
      await world.publish({ list: { size: 5 } });
      for (let n = 0; n < (keys.length ? 9 : 2); n++)
        await world.publish({ list: { size: 'bad', n } });
      const { value, issue } = world.create({ keys }).details(size);
      expect([value, issue?.code]).toEqual([5, 'invalid-value']);
    });
  }

  it('passes the policy alone if it is immediate', async () => {
    const kill = booleanKey('api.on', true, { activation: 'immediate' });
    const client = await world.launch({ keys: [kill, url], activation: 'manual' });
    await world.publish({ api: { url: 'one', on: false } });
    expect([client.get(kill), client.get(url)]).toEqual([false, 'own']);
    client.activate();
    await world.publish({ api: { url: 'two' } });
    expect([client.get(kill), client.get(url)]).toEqual([true, 'one']);
    expect(current(client.pendingKeys$)).not.toContain('api.on');
  });

  it('takes an override of itself or of its parent', () => {
    const config = launchApp(world, { features: [withOverrides()] });
    const overrides = TestBed.inject(ConfigOverrides);
    overrides.set('api', { url: 'parent' });
    expect(config.get(url)).toBe('parent');
    overrides.set(url, 'mine');
    expect(config.details(url)).toEqual({ value: 'mine', source: 'override' });
  });

  for (const [name, first] of [
    ['n', { n: 'lots' }],
    ['n', { n: null }],
    ['a.n', { a: { n: 'lots' } }],
    ['a.n', { a: {} }],
  ] as const) {
    it(`falls from ${JSON.stringify(first)} to the next source before an earlier value`, async () => {
      const [second, third] = [new FakeBackend(world.clock), new FakeBackend(world.clock)];
      const options = { source: combineSources({ first: world.backend, second, third }) };
      const key = numberKey(name, 0);
      world.backend.values = { n: 1, a: { n: 1 } };
      second.values = { n: 'many', a: { n: 'many' } };
      third.values = { n: 7, a: { n: 7 } };
      await world.launch({ ...options, keys: [key] });
      await world.publish(first);
      for (const client of [world.client, world.create(options)]) {
        expect(client.details(key)).toEqual(
          jasmine.objectContaining({ value: 7, sourceName: 'third' }),
        );
      }
    });
  }
});
