import { ConfigOptions, createConfigClient, stringKey } from 'ngx-liveconfig/core';
import { World } from '../../test-support/world';

describe('the installation id', () => {
  const asker = stringKey('asker', 'nobody');
  let world: World;

  async function offlineValue(options?: Partial<ConfigOptions>): Promise<string> {
    world.backend.failWith(500);
    const client = await world.launch(options);
    await world.clock.advance(1000);
    return client.get(asker);
  }

  beforeEach(() => {
    world = new World();
    world.backend.perContext = true;
    world.backend.values = ({ context }) => ({ asker: context.id });
  });
  afterEach(() => world.client.destroy());

  it('is stored later if its first write failed', async () => {
    world.storage.failWrites = true;
    const client = await world.launch();
    const { id } = world.backend.requests[0].context;
    world.storage.failWrites = false;
    await client.fetch();
    expect(await offlineValue()).toBe(id);
  });

  it('gives way to the stored one that could not be read at the start', async () => {
    await world.launch();
    const { id } = world.backend.requests[0].context;
    world.storage.failReads = true;
    const client = await world.launch();
    expect(client.get(asker)).not.toBe(id);
    world.storage.failReads = false;
    void client.fetch();
    await world.clock.advance(0);
    expect(client.get(asker)).toBe(id);
  });

  it('becomes the same in two tabs that each made one', async () => {
    world.storage.latency = 5;
    const other = createConfigClient(world.options());
    void other.start();
    const tabs = [other, await world.launch()];
    await world.clock.advance(1000);
    const ids = world.backend.requests.map(({ context }) => context.id);
    expect(new Set(ids).size).toBe(2);
    for (const tab of tabs) void tab.fetch();
    await world.clock.advance(1000);
    const id = other.get(asker);
    other.destroy();
    expect(ids).toContain(id);
    expect([tabs[1].get(asker), await offlineValue()]).toEqual([id, id]);
  });

  it('goes along to a new environment, whose next launch then finds its cache', async () => {
    const client = await world.launch({ context: { environment: 'live' } });
    const { id } = world.backend.requests[0].context;
    await client.setContext({ environment: 'staging' });
    expect(await offlineValue({ context: { environment: 'staging' } })).toBe(id);
  });

  it('is that of the environment which the client moves to, if that has one', async () => {
    await world.launch({ context: { environment: 'staging' } });
    const { id } = world.backend.requests[0].context;
    const client = await world.launch({ context: { environment: 'live' } });
    world.backend.failWith(500);
    await client.setContext({ environment: 'staging' });
    expect(client.get(asker)).toBe(id);
  });
});
