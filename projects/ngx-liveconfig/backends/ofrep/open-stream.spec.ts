import { withRealtime } from 'ngx-liveconfig';
import { ofrepSource, OfrepSourceOptions } from 'ngx-liveconfig/backends';
import { FakeHttp } from '../../test-support/fake-http';
import { TabWorld } from '../../test-support/tab-world';
import { HOUR, MINUTE } from '../../test-support/world';

describe('a stream of ofrepSource', () => {
  const OWN = 'https://flags.test/events';
  let world: TabWorld;
  let api: FakeHttp;
  let push: FakeHttp;
  let stream: ReadableStreamDefaultController;

  const send = (text: string) => stream.enqueue(new TextEncoder().encode(text));

  async function launch(urls: string[], options?: OfrepSourceOptions) {
    const eventStreams = urls.map((url) => ({ type: 'sse', url }));
    api = new FakeHttp(() => ({ flags: [], eventStreams }));
    const source = ofrepSource('https://flags.test/api', options);
    const { config } = world.open([withRealtime()], {
      options: { source, fetch: api.fetch, context: { id: 'u1' } },
    });
    await world.advance(1000);
    return config;
  }

  beforeEach(() => {
    world = new TabWorld();
    push = new FakeHttp(({ url }) => {
      if (url.endsWith('/ended')) return new Response(null, { status: 204 });
      const body = new ReadableStream({ start: (started) => void (stream = started) });
      return new Response(body, { headers: { 'Content-Type': 'text/event-stream' } });
    });
    spyOn(window, 'fetch').and.callFake(push.fetch as typeof fetch);
    spyOnProperty(document, 'hidden').and.returnValue(false);
  });
  afterEach(() => world.closeAll());

  it("gets the source's headers and cookies on the service's own origin alone", async () => {
    const others = ['https://push.flags.test/', 'http://flags.test/', '//flags.test:8443/'];
    await launch([OWN, ...others], {
      headers: async ({ id }) => ({ Authorization: id, accept: 'application/json' }),
      credentials: 'include',
    });
    const sent = (own: boolean) =>
      push.requests
        .filter(({ url }) => (url === OWN) === own)
        .map(({ headers, init }) => [headers, init.credentials]);
    expect(sent(true)).toEqual([[{ accept: 'text/event-stream', authorization: 'u1' }, 'include']]);
    expect(sent(false)).toEqual(others.map(() => [{ accept: 'text/event-stream' }, undefined]));
  });

  it('gets a new token for each connection', async () => {
    let token = 'old';
    await launch([OWN], { headers: () => ({ Authorization: token }) });
    token = 'new';
    stream.close();
    await world.advance(2000);
    expect(push.requests.map(({ headers }) => headers['authorization'])).toEqual(['old', 'new']);
  });

  it('stays open through a day with no heartbeat', async () => {
    const config = await launch([OWN]);
    send(': connected\n\n');
    await world.clock.advance(24 * HOUR);
    expect([config.status().connection, push.requests.length]).toEqual(['open', 1]);
    expect(world.eventsOf('connection-failed')).toEqual([]);
  });

  it('is made anew when its heartbeat stops', async () => {
    await launch([OWN]);
    for (let beat = 0; beat < 20; beat++) {
      send(':keep-alive\n');
      await world.clock.advance(30_000);
    }
    expect(push.requests.length).toBe(1);
    await world.clock.advance(5 * MINUTE);
    expect([push.requests.length, push.requests[0].init.signal?.aborted]).toEqual([2, true]);
  });

  for (const [urls, state] of [
    [[`${OWN}/ended`], 'closed'],
    [[OWN, `${OWN}/ended`], 'open'],
  ] as const) {
    it(`is not asked for again after a 204, which leaves ${urls.length} ${state}`, async () => {
      const config = await launch([...urls]);
      await world.clock.advance(HOUR);
      expect([config.status().connection, push.requests.length]).toEqual([state, urls.length]);
    });
  }
});
