import { createEnvironmentInjector, EnvironmentInjector, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  httpSource,
  numberKey,
  provideRemoteConfig,
  RealtimeOptions,
  RemoteConfig,
  sseChannel,
  withRealtime,
} from 'ngx-liveconfig';
import {
  combineSources,
  ConfigChannel,
  ConfigOptions,
  ConfigSource,
  SseChannelOptions,
} from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';
import { BehaviorSubject, defer, filter, firstValueFrom, Observable, Subject } from 'rxjs';
import { launchApp } from '../../../../test-support/angular-world';
import { FakeHttp, jsonResponse } from '../../../../test-support/fake-http';
import { parameter, template } from '../../../../test-support/templates';
import { current, HOUR, MINUTE, World } from '../../../../test-support/world';
import { TabGroup } from '../tabs/tab-group';

/** Stands in for `fetch`, with streams that a test writes to. */
class StreamServer {
  readonly calls: { url: string; init: RequestInit }[] = [];
  answer?: () => Response | Promise<Response>;
  stream!: ReadableStreamDefaultController<Uint8Array>;

  readonly fetch = async (url: string, init: RequestInit) => {
    this.calls.push({ url, init });
    if (this.answer) return this.answer();
    const body = new ReadableStream({ start: (stream) => void (this.stream = stream) });
    return new Response(body, { headers: { 'Content-Type': 'text/event-stream; charset=utf-8' } });
  };

  get live() {
    return this.calls.filter(({ init }) => !init.signal?.aborted).length;
  }

  send(text = 'data: 1\n\n') {
    this.stream.enqueue(new TextEncoder().encode(text));
  }
}

describe('withRealtime', () => {
  const size = numberKey('size', 0);
  let world: World;
  let server: StreamServer;
  let pings$: Subject<void>;
  let isLeader$: BehaviorSubject<boolean>;
  const pass = (time: number) => world.clock.advance(time);
  const fetches = () => world.backend.requests.length;
  const state = () => current(world.client.status$).connection;
  const shown = () => world.client.get(size);
  const serve = (value: number) => (world.backend.values = { size: value });
  const sse = (options?: SseChannelOptions, url: Parameters<typeof sseChannel>[0] = '/events') =>
    sseChannel(url, { fetch: server.fetch, ...options });

  function launch(
    channel?: ConfigChannel | Observable<unknown>,
    options?: Partial<ConfigOptions>,
    realtime?: RealtimeOptions,
    platform = 'browser',
  ) {
    launchApp(world, {
      options: { minimumFetchInterval: HOUR, random: () => 1, ...options },
      features: [withRealtime(channel, realtime)],
      providers: [
        { provide: TabGroup, useValue: { isLeader$, isQueued: async () => !isLeader$.value } },
        { provide: PLATFORM_ID, useValue: platform },
      ],
    });
    return pass(0);
  }

  beforeEach(() => {
    world = new World();
    server = new StreamServer();
    pings$ = new Subject();
    isLeader$ = new BehaviorSubject(true);
    serve(1);
  });

  describe('a ping', () => {
    it('fetches at once, past the interval, in a follower too', async () => {
      isLeader$.next(false);
      await launch(pings$);
      serve(2);
      pings$.next();
      await pass(0);
      expect([shown(), fetches(), state()]).toEqual([2, 2, 'open']);
    });

    it('during a fetch causes exactly one more', async () => {
      world.backend.latency = 500;
      await launch(pings$);
      for (const value of [2, 3, 4]) {
        serve(value);
        pings$.next();
        await pass(100);
      }
      await pass(MINUTE);
      expect([shown(), fetches()]).toEqual([4, 2]);
    });

    it('in a burst shares a fetch, and the last is not lost', async () => {
      await launch(pings$);
      for (let value = 2; value <= 100; value++) {
        serve(value);
        pings$.next();
        await pass(2);
      }
      await pass(MINUTE);
      expect([shown(), fetches()]).toEqual([100, 3]);
    });

    it('waits for a random delay, and is kept if the app closes meanwhile', async () => {
      await launch(pings$, { random: () => 0.25 }, { randomDelay: 8000 });
      pings$.next();
      await pass(1999);
      expect(fetches()).toBe(1);
      await pass(1);
      expect(fetches()).toBe(2);
      serve(2);
      pings$.next();
      await world.launch({ minimumFetchInterval: HOUR });
      expect(shown()).toBe(2);
    });

    it('brings a cure soon, without hammering a failing backend', async () => {
      await launch(pings$);
      world.backend.failWith(500);
      for (let i = 0; i < 25; i++) {
        pings$.next();
        await pass(100);
      }
      expect(fetches()).toBe(3);
      world.backend.error = undefined;
      serve(2);
      await pass(500);
      expect(shown()).toBe(2);
    });

    it('waits for Retry-After', async () => {
      world.backend.failWith(429, MINUTE);
      await launch(pings$);
      world.backend.error = undefined;
      pings$.next();
      await pass(MINUTE - 1);
      expect(fetches()).toBe(1);
      await pass(1);
      expect(shown()).toBe(1);
    });
  });

  describe('an observable', () => {
    it('is subscribed to again after an error, with a catch-up', async () => {
      await launch(defer(() => (pings$ = new Subject())));
      pings$.error(new Error('wss://host?token=secret'));
      serve(2);
      await pass(0);
      expect(state()).toBe('reconnecting');
      await pass(2000);
      expect([state(), shown(), pings$.observed]).toEqual(['open', 2, true]);
      expect(world.eventsOf('connection-failed')[0].error.message).not.toContain('secret');
    });

    it('may end', async () => {
      await launch(pings$);
      pings$.complete();
      await pass(MINUTE);
      expect([state(), fetches()]).toEqual(['closed', 1]);
    });

    it('can be left to the leader', async () => {
      isLeader$.next(false);
      await launch(pings$, {}, { leaderOnly: true });
      expect(pings$.observed).toBeFalse();
      serve(2);
      isLeader$.next(true);
      await pass(1000);
      expect([pings$.observed, shown()]).toEqual([true, 2]);
    });
  });

  describe('a launch', () => {
    const opensAfter = (delay: number) =>
      sse({
        fetch: async (url, init) => {
          await new Promise<void>((resolve) => world.clock.schedule(resolve, delay));
          return server.fetch(url, init);
        },
      });

    const channels: Record<string, () => ConfigChannel | Observable<unknown>> = {
      'a stream that opens at once': () => opensAfter(0),
      'a stream that opens during the fetch': () => opensAfter(50),
      'a slow stream': () => opensAfter(5000),
      "the leader's observable": () => pings$,
    };
    for (const [what, channel] of Object.entries(channels)) {
      for (const minimumFetchInterval of [0, HOUR]) {
        it(`fetches once and at once with ${what} and an interval of ${minimumFetchInterval}`, async () => {
          world.backend.latency = 100;
          await launch(channel(), { minimumFetchInterval }, { leaderOnly: true });
          await pass(100);
          expect(shown()).toBe(1);
          await pass(MINUTE);
          expect([state(), fetches()]).toEqual(['open', 1]);
        });
      }
    }

    it('fetches once with the streams of two combined sources', async () => {
      const fetch = world.backend.fetch.bind(world.backend);
      const source = combineSources({
        early: { fetch, channel: opensAfter(100) },
        late: { fetch: () => ({ values: {} }), channel: opensAfter(2000) },
      });
      await launch(source.channel!, { source });
      await pass(MINUTE);
      expect([state(), server.live, fetches()]).toEqual(['open', 2, 1]);
      await pass(MINUTE);
      expect(fetches()).toBe(2);
    });

    it('fetches once for a sign-in that is restored after the stream has opened', async () => {
      world.backend.perContext = true;
      await launch(opensAfter(100));
      await pass(500);
      void world.client.setContext({ id: 'a' });
      await pass(MINUTE);
      expect([state(), server.calls.length, fetches()]).toEqual(['open', 2, 2]);
    });

    it('catches up at once after it has stood by', async () => {
      await launch(opensAfter(100));
      await pass(500);
      isLeader$.next(false);
      serve(2);
      isLeader$.next(true);
      await pass(500);
      expect(shown()).toBe(2);
    });

    it('does not fetch again for a user who signs in before the stream opens', async () => {
      world.backend.perContext = true;
      await launch(opensAfter(100), { context: { id: 'a' } });
      void world.client.setContext({ id: 'b' });
      await pass(MINUTE);
      expect(world.backend.requests.map(({ context }) => context.id)).toEqual(['a', 'b']);
    });

    it('misses no change, whenever it is published and however slow the stream is', async () => {
      for (const delay of [0, 50, 100, 300, 600]) {
        for (const time of [0, 50, 100, 150, 299, 300, 301, 600, 650]) {
          world = new World();
          server = new StreamServer();
          world.backend.latency = 100;
          serve(1);
          await launch(opensAfter(delay));
          await pass(time);
          serve(2);
          if (server.live) server.send();
          await pass(server.live ? 1000 : 71_000);
          expect(shown()).withContext(`open at ${delay}, published at ${time}`).toBe(2);
        }
      }
    });

    describe('whose stream names the current version', () => {
      const file = () => httpSource('config.json');
      const plain = (value: number) => ({ size: value });
      const rules = (value: number) => template({}, { size: parameter(String(value)) });
      const nested = (source: ConfigSource) =>
        combineSources(
          { inner: combineSources({ source }, { default: 'source' }) },
          { default: 'inner' },
        );
      const sources: Record<string, [() => ConfigSource, (value: number) => object]> = {
        'a file': [file, plain],
        'a template': [() => templateSource(file()), rules],
        'a template in nested combinations': [() => nested(templateSource(file())), rules],
      };

      for (const [what, [source, content]] of Object.entries(sources)) {
        for (const delay of [50, 300, 5000]) {
          for (const current of [1, 11]) {
            it(`fetches ${what} again only if it has changed: ${current} at ${delay} ms`, async () => {
              let published = 1;
              const http = new FakeHttp(async () => {
                const headers = { ETag: `W/"${published}"` };
                const response = jsonResponse(content(published), { headers });
                await new Promise<void>((resolve) => world.clock.schedule(resolve, 100));
                return response;
              });
              await launch(opensAfter(delay), { source: source(), fetch: http.fetch });
              published = current;
              await pass(delay);
              server.send(`current: "${current}"\n\n`);
              await pass(200);
              expect(shown()).toBe(current);
              await pass(MINUTE);
              expect(http.requests.length).toBe(current === 1 ? 1 : 2);
            });
          }
        }
      }

      for (const [answer, requests] of [
        [{ version: 7 }, 1],
        [{ marker: '7' }, 1],
        [{ version: 17 }, 2],
        [{}, 1],
      ] as const) {
        it(`makes ${requests} requests for version 7 after ${JSON.stringify(answer)}`, async () => {
          const fetch = jasmine.createSpy().and.returnValue({ values: {}, ...answer });
          await launch(opensAfter(100), { source: { fetch } });
          await pass(100);
          server.send('current: 7\n\n');
          await pass(MINUTE);
          expect(fetch).toHaveBeenCalledTimes(requests);
        });
      }
    });

    it('checks once for what the stream could not announce', async () => {
      await launch(opensAfter(100));
      await pass(100);
      for (let minute = 0; minute < 60; minute++) {
        server.send(':\n');
        await pass(MINUTE);
      }
      expect(fetches()).toBe(2);
    });

    it('needs no such check after a ping', async () => {
      await launch(pings$, {}, { leaderOnly: true });
      await pass(1000);
      pings$.next();
      await pass(HOUR);
      expect(fetches()).toBe(2);
    });

    it('catches up at once with a stream that takes over ten seconds', async () => {
      await launch(opensAfter(10_001));
      serve(2);
      await pass(10_001);
      expect([shown(), fetches()]).toEqual([2, 2]);
    });

    it('fetches once under a real election, and so does a second tab', async () => {
      const openTab = () =>
        createEnvironmentInjector(
          [
            provideRemoteConfig(
              world.options({ context: { appId: 'election' } }),
              withRealtime(sse()),
            ),
          ],
          TestBed.inject(EnvironmentInjector),
        );
      const leader = openTab();
      const { status$ } = leader.get(RemoteConfig);
      await firstValueFrom(status$.pipe(filter(({ connection }) => connection === 'open')));
      await pass(MINUTE);
      expect(fetches()).toBe(1);
      const follower = openTab();
      await follower.get(RemoteConfig).ready;
      expect([fetches(), server.calls.length]).toEqual([2, 1]);
      follower.destroy();
      leader.destroy();
    });

    it('catches up at once with a stream that was refused at first', async () => {
      server.answer = () => new Response(null, { status: 502 });
      await launch(sse());
      expect(shown()).toBe(1);
      server.answer = undefined;
      serve(2);
      await pass(1000);
      expect([shown(), fetches()]).toEqual([2, 2]);
    });

    it('is ready at once on a fresh cache, and fetches once when the stream opens', async () => {
      await world.cache({ size: 1 });
      const before = fetches();
      serve(2);
      await launch(opensAfter(100));
      expect((await world.client.ready).origin).toBe('cached');
      await pass(MINUTE);
      expect([shown(), fetches() - before]).toEqual([2, 1]);
    });

    it('catches up with a member of a combination that is inside its own interval', async () => {
      const other = { fetch: () => ({ values: {} }) };
      const slow = { source: world.backend, minimumFetchInterval: HOUR };
      const source = combineSources({ slow, other }, { default: 'slow' });
      await world.launch({ source });
      serve(2);
      await launch(opensAfter(100), { source, minimumFetchInterval: 0 });
      await pass(MINUTE);
      expect([shown(), fetches()]).toEqual([2, 2]);
    });
  });

  describe('a stream', () => {
    it('opens after a reload with a fresh cache, and brings what passes its filter', async () => {
      await world.cache({ size: 1 });
      await launch(sse({ filter: ({ event }) => event !== 'heartbeat' }));
      serve(2);
      server.send(': comment\n\nevent: heartbeat\ndata: 1\n\n');
      await pass(1000);
      expect([state(), shown()]).toEqual(['open', 1]);
      server.send();
      await pass(0);
      expect(shown()).toBe(2);
    });

    it('comes back within a second of each drop, and catches up', async () => {
      await launch(sse());
      for (const value of [2, 3, 4]) {
        await pass(5000);
        if (value % 2) server.stream.close();
        else server.stream.error(new TypeError());
        serve(value);
        await pass(999);
        expect(state()).toBe('reconnecting');
        await pass(1);
        expect([state(), shown(), server.live]).toEqual(['open', value, 1]);
      }
    });

    for (const [what, init] of Object.entries({
      'an HTTP error': { status: 502 },
      'a page that is no stream': { headers: { 'Content-Type': 'text/html' } },
      'a server that hangs up': { headers: { 'Content-Type': 'text/event-stream' } },
    })) {
      it(`backs off with jitter after ${what}`, async () => {
        const times: number[] = [];
        server.answer = () => {
          times.push(world.clock.now());
          return new Response(null, init);
        };
        await launch(sse(), { random: () => 0 });
        await pass(46_000);
        const gaps = times.slice(1).map((time, index) => time - times[index]);
        expect(gaps).toEqual([500, 1000, 2000, 4000, 8000, 15_000, 15_000]);
      });
    }

    it('honours Retry-After, whatever else happens', async () => {
      server.answer = () => new Response(null, { status: 503, headers: { 'Retry-After': '60' } });
      await launch(sse());
      server.answer = undefined;
      world.online$.next(false);
      world.online$.next(true);
      await world.client.setContext({ id: 'b' });
      await pass(MINUTE);
      expect(server.calls.length).toBe(1);
      await pass(1000);
      expect(state()).toBe('open');
    });

    it('makes no attempt while offline, and one as soon as the network is back', async () => {
      await launch(sse());
      world.online$.next(false);
      server.stream.close();
      await pass(HOUR);
      expect([state(), server.calls.length]).toEqual(['offline', 1]);
      serve(2);
      world.online$.next(true);
      await pass(0);
      expect([state(), server.calls.length, shown()]).toEqual(['open', 2, 2]);
    });

    it('gives up on silence, before or after it opens, but not on keep-alives', async () => {
      server.answer = () => new Promise(() => undefined);
      await launch(sse({ idleTimeout: MINUTE }));
      server.answer = undefined;
      await pass(31_000 + MINUTE - 1);
      server.send(':\n');
      await pass(MINUTE - 1);
      expect([state(), server.calls.length]).toEqual(['open', 2]);
      await pass(1);
      expect([state(), server.live]).toEqual(['reconnecting', 0]);
    });

    it('reconnects for a new user, with that user’s headers', async () => {
      world.backend.perContext = true;
      await launch(
        sse({ headers: async ({ id }) => ({ Authorization: id }) }, ({ id }) => `/${id}`),
      );
      await world.client.setContext({ id: 'b' });
      await pass(0);
      const asked = server.calls.map(({ url, init }) => [
        url,
        new Headers(init.headers).get('authorization'),
      ]);
      const { id } = world.backend.requests[0].context;
      expect(asked).toEqual([
        [`/${id}`, id],
        ['/b', 'b'],
      ]);
      expect(server.live).toBe(1);
    });

    it('keeps tokens out of its errors', async () => {
      const url = 'http://me:secret@localhost/events?token=secret';
      server.answer = () => Promise.reject(new TypeError(url));
      await launch(sse({}, url));
      server.answer = () => new Response('secret', { status: 401 });
      await pass(1000);
      const errors = world.eventsOf('connection-failed').map(({ error }) => error);
      expect(errors.map(({ code }) => code)).toEqual(['network', 'http-status']);
      for (const { message, cause } of errors) {
        expect(message).toContain('http://localhost/events');
        expect(`${message} ${cause}`).not.toContain('secret');
      }
    });

    it('is held by the leader alone, and a new leader catches up', async () => {
      isLeader$.next(false);
      await launch(sse());
      expect([state(), server.calls.length]).toEqual(['standby', 0]);
      serve(2);
      isLeader$.next(true);
      await pass(0);
      expect([state(), shown()]).toEqual(['open', 2]);
      isLeader$.next(false);
      await pass(MINUTE);
      expect([state(), server.live]).toEqual(['standby', 0]);
    });

    it('ends with the app', async () => {
      await launch(sse());
      world.client.destroy();
      await pass(0);
      expect([server.calls.length, server.live, world.clock.pendingTimers]).toEqual([1, 0, 0]);
    });

    it('does not open on the server, or in local-only mode', async () => {
      await launch(sse(), {}, {}, 'server');
      await launch(sse(), { loadMode: 'local-only' });
      expect([server.calls.length, state()]).toEqual([0, undefined]);
    });
  });

  it('uses the source’s own channel, and says so if there is none', async () => {
    expect(() => launch()).toThrowError(/source has no channel/);
    Object.assign(world.backend, { channel: sse() });
    await launch();
    expect(state()).toBe('open');
  });

  it('names a bad argument', () => {
    expect(() => launch('/events' as never)).toThrowError(/not a channel/);
    expect(() => withRealtime(pings$, { randomDelay: -1 })).toThrowError(/randomDelay/);
    expect(() => sseChannel('')).toThrowError(/a URL/);
    expect(() => sse({ idleTimeout: 0 })).toThrowError(/idleTimeout/);
  });
});
