import { ConfigOptions, createConfigClient, numberKey } from 'ngx-liveconfig/core';
import { CONFIG_RECORD } from '../../test-support/fake-storage';
import { current, HOUR, World } from '../../test-support/world';

describe('the stored config, between tabs that do not talk', () => {
  const size = numberKey('size', 0);
  let world: World;

  async function open(value: number, options?: Partial<ConfigOptions>) {
    await world.clock.advance(1000);
    world.backend.values = { size: value };
    const tab = createConfigClient(world.options(options));
    void tab.start();
    await world.clock.advance(0);
    return tab;
  }
  const stored = () => current(world.create().fetched$).values['size'];

  beforeEach(() => (world = new World()));

  it('outlasts the activation of an older one', async () => {
    const older = await open(2, { activation: 'manual' });
    await open(3, { activation: 'manual' });
    older.activate();
    expect([older.get(size), stored()]).toEqual([2, 3]);
  });

  it('outlasts a tab whose first read of storage had failed', async () => {
    world.storage.failReads = true;
    const older = await open(2, { activation: 'manual' });
    world.storage.failReads = false;
    await open(3, { activation: 'manual' });
    older.activate();
    expect(stored()).toBe(3);
  });

  it('outlasts a slow answer, until that tab asks again', async () => {
    world.backend.latency = 5000;
    const slow = await open(2);
    world.backend.latency = 0;
    await open(3);
    await world.clock.advance(5000);
    expect([slow.get(size), stored()]).toEqual([2, 3]);
    world.backend.values = { size: 4 };
    await slow.fetch();
    expect(stored()).toBe(4);
  });

  it('gives way to a later request, though it was written during it', async () => {
    const older = await open(2, { activation: 'manual' });
    world.backend.latency = 5000;
    await open(3);
    await world.clock.advance(1000);
    older.activate();
    await world.clock.advance(5000);
    expect(stored()).toBe(3);
  });

  it('takes an activation if the other tab has only fetched the same values', async () => {
    const first = await open(2, { activation: 'manual' });
    await open(2, { activation: 'manual' });
    first.activate();
    expect(world.create({ activation: 'manual' }).get(size)).toBe(2);
  });

  it('gives way after the clock was set back', async () => {
    const first = await open(1);
    await open(2);
    world.clock.jump(-HOUR);
    world.backend.values = { size: 3 };
    await first.fetch();
    expect(stored()).toBe(3);
  });

  it('gives way to a restored older version once it is past maxCacheAge', async () => {
    const at = (sequence: number) => ({
      source: { fetch: () => ({ values: { size: sequence }, sequence }) },
      maxCacheAge: HOUR,
    });
    await world.launch(at(8));
    world.clock.jump(2 * HOUR);
    await world.launch(at(7));
    expect(stored()).toBe(7);
  });

  it('is replaced if it is unreadable', async () => {
    const tab = await open(1);
    world.storage.items.set(CONFIG_RECORD, '{"format":1,"revision":1e15,"data":null}');
    world.backend.values = { size: 2 };
    await tab.fetch();
    expect(stored()).toBe(2);
  });
});
