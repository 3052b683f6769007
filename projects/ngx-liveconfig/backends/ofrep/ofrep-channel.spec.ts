import { withRealtime } from 'ngx-liveconfig';
import { ofrepSource } from 'ngx-liveconfig/backends';
import { combineSources, ConfigOptions } from 'ngx-liveconfig/core';
import { filter, firstValueFrom } from 'rxjs';
import { launchApp } from '../../test-support/angular-world';
import { FakeHttp, jsonResponse } from '../../test-support/fake-http';
import { current, HOUR, World } from '../../test-support/world';

describe('the event streams of ofrepSource', () => {
  const SECRET_URL = 'https://push.test/secret-path?token=secret-query';
  let world: World;
  let api: FakeHttp;
  let push: FakeHttp;
  let streams: ReadableStreamDefaultController[];
  let offer: () => unknown;
  let size: number;
  let isHidden: boolean;

  const pass = (time = 300) => world.clock.advance(time);
  const state = () => current(world.client.status$).connection;
  const live = () =>
    push.requests.filter(({ init }) => !init.signal?.aborted).map(({ url }) => url);
  const asked = () =>
    api.requests
      .splice(0)
      .map(({ url, headers }) => [new URL(url).search, headers['if-none-match']]);

  function send(...events: unknown[]) {
    const text = events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join('');
    streams[streams.length - 1].enqueue(new TextEncoder().encode(text));
    return pass();
  }

  /** The election of a leader takes real turns of the event loop. */
  async function elected() {
    await firstValueFrom(
      world.client.status$.pipe(
        filter(({ connection }) => connection !== 'connecting' && connection !== 'standby'),
      ),
    );
    await pass(600);
  }

  async function launch(options?: Partial<ConfigOptions>) {
    const source = ofrepSource('https://flags.test/api', { headers: { 'X-API-Key': 'key' } });
    const client = launchApp(world, {
      options: { source, fetch: api.fetch, context: { id: 'u1' }, random: () => 1, ...options },
      features: [withRealtime()],
    });
    await elected();
    return client;
  }

  beforeEach(() => {
    world = new World();
    streams = [];
    size = 1;
    isHidden = false;
    offer = () => [{ type: 'sse', url: SECRET_URL }];
    api = new FakeHttp(({ headers }) => {
      const ETag = `"${size}"`;
      if (headers['if-none-match'] === ETag) return new Response(null, { status: 304 });
      const body = { flags: [{ key: 'size', value: size }], eventStreams: offer() };
      return jsonResponse(body, { headers: { ETag } });
    });
    push = new FakeHttp(() => {
      const body = new ReadableStream({ start: (stream) => void streams.push(stream) });
      return new Response(body, { headers: { 'Content-Type': 'text/event-stream' } });
    });
    spyOn(window, 'fetch').and.callFake(push.fetch as typeof fetch);
    // The last launch may still be letting go of its lock, and would pass for another tab.
    spyOn(navigator.locks, 'query').and.resolveTo({});
    spyOnProperty(document, 'hidden').and.callFake(() => isHidden);
  });

  it("fetches on an event, and passes the last event's hints to that fetch alone", async () => {
    const client = await launch();
    expect([state(), live()]).toEqual(['open', [SECRET_URL]]);
    expect(push.last.headers).toEqual({ accept: 'text/event-stream' });
    expect(asked()).toEqual([['', undefined]]);

    size = 2;
    await send({ type: 'other' }, 'text', null);
    expect(asked()).toEqual([]);
    await send(
      { type: 'refetchEvaluation', etag: 'old' },
      { type: 'refetchEvaluation', etag: 'a b', lastModified: 1771622898 },
    );
    await client.fetch();
    await send({ type: 'refetchEvaluation' });
    expect(client.getByName('size')).toBe(2);
    expect(asked()).toEqual([
      ['?flagConfigEtag=a+b&flagConfigLastModified=1771622898', '"1"'],
      ['', '"2"'],
      ['', '"2"'],
    ]);
  });

  for (const count of [1, 2]) {
    it(`fetches once at launch with ${count} streams`, async () => {
      offer = () =>
        ['a', 'b'].slice(0, count).map((to) => ({ type: 'sse', url: `https://push.test/${to}` }));
      await launch();
      await pass(30_000);
      expect([state(), live().length, asked().length]).toEqual(['open', count, 1]);
    });
  }

  it('opens each usable entry, and all again when one ends', async () => {
    offer = () => [
      { type: 'websocket', url: 'https://push.test/socket' },
      { type: 'sse', url: 'data:text/event-stream,' },
      { type: 'sse', url: 'https://' },
      null,
      { type: 'sse', endpoint: { requestUri: '/own?a=1' } },
      { type: 'sse', endpoint: { origin: 'https://push.test', requestUri: '/other' } },
    ];
    await launch();
    const urls = ['https://flags.test/own?a=1', 'https://push.test/other'];
    expect(live()).toEqual(urls);
    await pass(5000);
    streams[0].close();
    await pass();
    expect([state(), live()]).toEqual(['reconnecting', []]);
    await pass(1000);
    expect([state(), live()]).toEqual(['open', urls]);
  });

  it('listens from inside a combination, after a reload too', async () => {
    const source = combineSources({
      flags: ofrepSource('https://flags.test'),
      other: world.backend,
    });
    await launch({ source });
    const client = await launch({ source });
    size = 2;
    await send({ type: 'refetchEvaluation', etag: 'two' });
    expect([live(), client.getByName('size')]).toEqual([[SECRET_URL], 2]);
    expect(asked().pop()).toEqual(['?flagConfigEtag=two', '"1"']);
  });

  it('rests while the service offers no stream', async () => {
    offer = () => undefined;
    const client = await launch();
    await pass(HOUR);
    expect([state(), asked().length]).toEqual(['closed', 1]);
    offer = () => [{ type: 'sse', url: SECRET_URL }];
    size = 2;
    await client.fetch();
    await pass();
    expect([state(), live()]).toEqual(['open', [SECRET_URL]]);
  });

  for (const minimumFetchInterval of [0, HOUR]) {
    it(`finds the stream again after a reload, with an interval of ${minimumFetchInterval}`, async () => {
      await launch({ minimumFetchInterval });
      asked();
      await launch({ minimumFetchInterval });
      expect([state(), live()]).toEqual(['open', [SECRET_URL]]);
      expect(asked()).toEqual([['', undefined]]);
    });
  }

  it("never listens to the last user's stream", async () => {
    offer = () => [{ type: 'sse', url: `https://push.test/${api.last.body.context.targetingKey}` }];
    await (await launch()).setContext({ id: 'u2' });
    await elected();
    expect(push.requests.length).toBe(2);
    expect(live()).toEqual(['https://push.test/u2']);
  });

  it('stays on an open stream whose URL is signed anew in each answer', async () => {
    offer = () => [{ type: 'sse', url: `https://push.test/${size++}` }];
    await launch();
    await pass(60_000);
    expect([live(), asked().length]).toEqual([['https://push.test/1'], 1]);
  });

  it('asks for a new URL when one is refused, and never logs or stores either', async () => {
    const { answer } = push;
    push.answer = (request) =>
      request.url === SECRET_URL ? new Response(null, { status: 401 }) : answer(request);
    await launch();
    offer = () => [{ type: 'sse', url: 'https://push.test/secret-2' }];
    await pass(1000);
    expect(live()).toEqual(['https://push.test/secret-2']);
    streams[0].error(new Error('https://push.test/secret-2'));
    await pass();

    const errors = world.eventsOf('connection-failed').map(({ error }) => error);
    expect(errors.map(({ code }) => code)).toEqual(['http-status', 'network']);
    const stored = world.storage.text;
    const traces = JSON.stringify([
      errors.map(({ stack, cause }) => [stack, cause]),
      world.events,
      stored,
    ]);
    expect(traces).toContain('size');
    expect(traces).not.toContain('secret');
  });

  for (const [inactivityDelaySec, delay] of [
    [undefined, 120_000],
    [30, 30_000],
  ] as const) {
    it(`closes after ${delay} ms out of sight, and fetches without conditions on return`, async () => {
      const hide = (value: boolean) => {
        isHidden = value;
        document.dispatchEvent(new Event('visibilitychange'));
      };
      offer = () => [{ type: 'sse', url: SECRET_URL, inactivityDelaySec }];
      await launch();
      // The launch's own catch-up is over by then.
      await pass(71_000);
      asked();
      hide(true);
      await pass(delay - 1);
      hide(false);
      hide(true);
      await pass(delay - 1);
      expect(state()).toBe('open');
      await pass(1001);
      expect([state(), live(), asked()]).toEqual(['closed', [], []]);
      hide(false);
      await pass();
      expect([state(), live(), asked()]).toEqual(['open', [SECRET_URL], [['', undefined]]]);
    });
  }

  it('opens four streams at most', async () => {
    offer = () => Array.from({ length: 500 }, (_, n) => ({ type: 'sse', url: SECRET_URL + n }));
    await launch();
    expect(live()).toEqual([0, 1, 2, 3].map((n) => SECRET_URL + n));
  });
});
