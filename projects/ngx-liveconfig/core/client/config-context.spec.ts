import { stringKey } from 'ngx-liveconfig/core';
import { collect, current, HOUR, World } from '../../test-support/world';

describe('the context', () => {
  const greeting = stringKey('greeting', 'nobody');
  let world: World;
  beforeEach(() => {
    world = new World();
    world.backend.perContext = true;
    world.backend.values = ({ context }) => ({ greeting: `for-${context.id}` });
  });

  it('fetches at once when the user signs in inside the interval', async () => {
    const client = await world.launch({ minimumFetchInterval: HOUR });
    await world.clock.advance(1000);
    expect(await client.setContext({ id: 'a' })).toEqual({ outcome: 'updated' });
    expect(client.get(greeting)).toBe('for-a');
    expect(await client.setContext({ id: 'a' })).toEqual({ outcome: 'throttled' });
  });

  it('skips the interval when it has changed between launches', async () => {
    for (const appVersion of ['1', '1', '2']) {
      await world.launch({ minimumFetchInterval: HOUR, context: { appVersion } });
    }
    expect(world.backend.requests.map(({ context }) => context.appVersion)).toEqual(['1', '2']);
  });

  for (const activation of ['immediate', 'manual', 'next-launch'] as const) {
    it(`removes the old user's values at once under the ${activation} policy`, async () => {
      const client = await world.launch({ activation, context: { id: 'a' } });
      client.activate();
      const seen = collect(client.select(greeting));
      world.backend.latency = Infinity;
      void client.setContext({ id: 'b' });
      expect(seen).toEqual(['for-a', 'nobody']);
      expect(current(client.fetched$).values).toEqual({});
      expect(world.storage.text).not.toContain('for-a');
    });
  }

  it("does not fall back to the old user's value when the new user's is invalid", async () => {
    const client = await world.launch({ context: { id: 'a' }, keys: [greeting] });
    world.backend.values = { greeting: {} };
    await client.setContext({ id: 'b' });
    expect(client.get(greeting)).toBe('nobody');
  });

  it('drops the answer for an older context, and gives its caller the newer result', async () => {
    world.backend.latency = 500;
    const client = await world.launch({ context: { id: 'a' } });
    const seen = collect(client.select(greeting));
    const older = client.setContext({ id: 'b' });
    world.backend.latency = 100;
    void client.setContext({ id: 'c' });
    await world.clock.advance(1000);
    expect(seen).toEqual(['nobody', 'for-c']);
    expect(await older).toEqual({ outcome: 'updated' });
    expect((await client.ready).origin).toBe('remote');
  });

  it("is loading again until a new user's values come, for readyTimeout at most", async () => {
    const client = await world.launch({ context: { id: 'a' } });
    world.backend.latency = Infinity;
    void client.setContext({ id: 'b' });
    await world.clock.advance(2999);
    expect(current(client.status$).loading).toBeTrue();
    await world.clock.advance(1);
    expect(current(client.status$).loading).toBeFalse();
  });

  it('keeps values, but not the marker, when only an attribute changes', async () => {
    const fetch = jasmine.createSpy().and.returnValue({ values: { greeting: 'hi' }, marker: 'm' });
    const client = await world.launch({
      source: { perContext: true, fetch },
      context: { id: 'a' },
    });
    void client.setContext({ id: 'a', country: 'DE' });
    expect(client.get(greeting)).toBe('hi');
    expect(fetch.calls.mostRecent().args[0].marker).toBeUndefined();
  });

  it('keeps values for a new user when the source gives everyone the same', async () => {
    world.backend.perContext = false;
    const client = await world.launch({ context: { id: 'a' } });
    void client.setContext({ id: 'b' });
    expect(client.get(greeting)).toBe('for-a');
  });

  it("neither shows nor keeps another user's stored values", async () => {
    await world.launch({ context: { id: 'a' } });
    expect(world.create({ context: { id: 'b' } }).get(greeting)).toBe('nobody');
    expect(world.storage.text).not.toContain('for-a');
  });

  it("ignores the old user's values when storage gives them after the switch", async () => {
    await world.launch({ context: { id: 'a' } });
    world.storage.latency = 50;
    world.backend.failWith(500);
    const client = await world.launch({ context: { id: 'a' } });
    const seen = collect(client.select(greeting));
    void client.setContext({});
    await world.clock.advance(1000);
    void client.setContext({ id: 'b' });
    expect(seen).toEqual(['nobody']);
    expect(world.storage.text).not.toContain('for-a');
  });

  it('gives a user their stored values offline once the app has restored their sign-in', async () => {
    await world.launch({ context: { id: 'a' } });
    world.backend.failWith(500);
    const client = await world.launch();
    expect(client.get(greeting)).toBe('nobody');
    await client.setContext({ id: 'a' });
    expect(client.get(greeting)).toBe('for-a');
  });

  it('stores nothing of the context but its id', async () => {
    await world.launch({ context: { id: 'a', userProperties: { email: 'private' } } });
    expect(world.storage.text).not.toContain('private');
  });

  for (const latency of [undefined, 20, 1000, 8000]) {
    it(`makes one installation id and keeps it, when storage takes ${latency ?? 'no'} ms`, async () => {
      const first = (await world.launch()).get(greeting);
      expect(first).toMatch(/^for-\w{22}$/);
      world.storage.latency = latency;
      const client = await world.launch();
      await world.clock.advance(HOUR);
      expect(client.get(greeting)).toBe(first);
      world.storage.latency = undefined;
      expect((await world.launch()).get(greeting)).toBe(first);
    });
  }
});
