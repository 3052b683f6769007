import { booleanKey, combineSources, ConfigValues, numberKey } from 'ngx-liveconfig/core';
import { FakeBackend } from '../../../test-support/fake-backend';
import { openPage, render } from '../../../test-support/server-world';
import { collect, World } from '../../../test-support/world';

describe('the first valid value among combined sources', () => {
  const size = numberKey('list.size', 0);
  let world: World;
  let first: FakeBackend;
  let second: FakeBackend;
  const found = () => {
    const { value, sourceName } = world.client.details(size);
    return [value, sourceName];
  };

  beforeEach(() => {
    world = new World();
    [first, second] = [new FakeBackend(world.clock), new FakeBackend(world.clock)];
  });
  afterEach(() => world.client.destroy());

  for (const [firsts, seconds, expected] of [
    [{ 'list.size': 'lots' }, { list: { size: 7 } }, [7, 'second']],
    [{ 'list.size': null }, { list: '{"size": 7}' }, [7, 'second']],
    [{ list: { size: 'lots' } }, { 'list.size': 7 }, [7, 'second']],
    [{ list: { size: 1 } }, { 'list.size': 'lots' }, [1, 'first']],
    [{ list: { size: 1 } }, { 'list.size': 7 }, [1, 'first']],
    [{ 'list.size': 1 }, { list: { size: 7 } }, [1, 'first']],
  ] as [ConfigValues, ConfigValues, [number, string]][]) {
    it(`is found in ${JSON.stringify([firsts, seconds])}, also from the cache`, async () => {
      [first.values, second.values] = [firsts, seconds];
      const source = combineSources({ first, second });
      await world.launch({ source });
      expect(found()).toEqual(expected);
      world.create({ source });
      expect(found()).toEqual(expected);
    });
  }

  it('is found inside a combination that is itself combined', async () => {
    [first.values, second.values] = [{ 'list.size': 'lots' }, { 'list.size': 7 }];
    world.backend.values = { 'list.size': 9 };
    const inner = combineSources({ first, second });
    await world.launch({ source: combineSources({ inner, last: world.backend }) });
    expect(found()).toEqual([7, 'inner']);
  });

  it('flips a kill switch while other values wait', async () => {
    const pay = booleanKey('pay', true, { activation: 'immediate' });
    [first.values, second.values] = [{ pay: 'flase' }, { pay: true, other: 1 }];
    const source = combineSources({ first, second });
    const client = await world.launch({ source, keys: [pay], activation: 'manual' });
    client.activate();
    const seen = collect(client.select(pay));
    second.values = { pay: false, other: 2 };
    await client.fetch({ force: true });
    expect([seen, client.getByName('other')]).toEqual([[true, false], 1]);
  });

  it('is the same in the browser as on a server that made up the id', async () => {
    [first.values, second.values] = [{ 'list.size': 'lots' }, { 'list.size': 7 }];
    first.perContext = true;
    const options = { source: combineSources({ first, second }) };
    const { config } = openPage(world, await render(world, { options }), { options });
    expect(config.get(size)).toBe(7);
  });
});
