import { withRealtime } from 'ngx-liveconfig';
import { combineSources, ConfigSource, sseChannel } from 'ngx-liveconfig/core';
import { FakeHttp } from '../../test-support/fake-http';
import { TabWorld } from '../../test-support/tab-world';
import { HOUR } from '../../test-support/world';

describe('an sseChannel that is answered with 204', () => {
  let world: TabWorld;
  let push: FakeHttp;

  const listening = (): ConfigSource => ({
    fetch: () => ({ values: {} }),
    channel: sseChannel('/events', { fetch: push.fetch }),
  });

  async function launch(source: ConfigSource) {
    const { config } = world.open([withRealtime()], { options: { source } });
    await world.advance(1000);
    return config;
  }

  beforeEach(() => {
    world = new TabWorld();
    push = new FakeHttp(() => new Response(null, { status: 204 }));
  });
  afterEach(() => world.closeAll());

  it('stops with no error, and tries again for another user', async () => {
    const config = await launch(listening());
    await world.clock.advance(HOUR);
    expect([config.status().connection, push.requests.length]).toEqual(['closed', 1]);
    expect(world.eventsOf('connection-failed')).toEqual([]);
    await config.setContext({ id: 'u2' });
    await world.advance(1000);
    expect(push.requests.length).toBe(2);
  });

  it('stops after a stream has ended, also if the 204 has the type of a stream', async () => {
    const headers = { 'Content-Type': 'text/event-stream' };
    push.answer = () =>
      push.requests.length > 1
        ? new Response(null, { status: 204, headers })
        : new Response(new ReadableStream({ start: (stream) => stream.close() }), { headers });
    const config = await launch(listening());
    await world.clock.advance(60_000);
    expect([config.status().connection, push.requests.length]).toEqual(['closed', 2]);
  });

  it('closes a combination once all of its streams have stopped', async () => {
    const config = await launch(combineSources({ a: listening(), b: listening() }));
    await world.clock.advance(HOUR);
    expect([config.status().connection, push.requests.length]).toEqual(['closed', 2]);
  });
});
