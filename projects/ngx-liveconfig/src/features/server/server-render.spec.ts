import { ApplicationRef, inject, provideAppInitializer } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  createServerCache,
  httpSource,
  numberKey,
  RemoteConfig,
  withActivationWhenHidden,
  withTransferState,
} from 'ngx-liveconfig';
import { startRender } from '../../../test-support/server-world';
import { current, MINUTE, World } from '../../../test-support/world';

const size = numberKey('size', 0);

describe('withTransferState on the server', () => {
  let world: World;
  beforeEach(() => {
    world = new World();
    world.backend.values = { size: 1 };
  });

  it('bootstraps when the values are in, under any policy, and stores nothing', async () => {
    world.backend.latency = 500;
    const renders = [
      startRender(world, { options: { activation: 'manual' } }),
      startRender(world, { features: [withTransferState(), withActivationWhenHidden()] }),
    ];
    await world.clock.advance(499);
    expect(renders.map((page) => page.hasBootstrapped())).toEqual([false, false]);
    await world.clock.advance(1);
    expect(renders.map((page) => page.hasBootstrapped())).toEqual([true, true]);
    expect(renders.map((page) => page.config.get(size))).toEqual([1, 1]);
    expect(world.storage.text).toBe('');
  });

  it('gives up at readyTimeout, ends the request and leaves no timer', async () => {
    world.backend.latency = Infinity;
    const page = startRender(world, { options: { readyTimeout: 800 } });
    await world.clock.advance(800);
    expect(page.hasBootstrapped()).toBe(true);
    expect(page.config.status().loading).toBe(false);
    expect(world.backend.requests[0].signal.aborted).toBe(true);
    page.finish();
    expect(world.clock.pendingTimers).toBe(0);
  });

  it('waits for the user that start-up names, and keeps users apart', async () => {
    world.backend.perContext = true;
    world.backend.values = ({ context }) => ({ size: context.id.length });
    const features = [withTransferState()];
    const renders = ['ann', 'bernd'].map((id, index) => {
      world.backend.latency = 200 - 100 * index;
      const signIn = provideAppInitializer(() => void inject(RemoteConfig).setContext({ id }));
      return startRender(world, { features, providers: [signIn] });
    });
    await world.clock.advance(100);
    expect(renders.map((page) => page.hasBootstrapped())).toEqual([false, true]);
    await world.clock.advance(100);
    expect(renders.map((page) => page.config.get(size))).toEqual([3, 5]);
    expect(renders[0].finish()).not.toContain('bernd');
  });

  it('stays unstable after a later setContext, for readyTimeout at most', async () => {
    world.backend.perContext = true;
    const { config } = startRender(world);
    const app = TestBed.inject(ApplicationRef);
    await world.clock.advance(0);
    await app.whenStable();
    world.backend.latency = Infinity;
    const result = config.setContext({ id: 'ann' });
    await world.clock.advance(2999);
    TestBed.tick();
    expect(current(app.isStable)).toBe(false);
    await world.clock.advance(1);
    await app.whenStable();
    expect((await result).error?.code).toBe('timeout');
    expect(config.status().loading).toBe(false);
  });

  describe('a relative URL', () => {
    async function ask(url: string, page: string, baseHref = '/', origin?: string) {
      const send = spyOn(window, 'fetch').and.resolveTo(new Response('{}'));
      const { config } = startRender(world, {
        url: page,
        baseHref,
        options: { source: httpSource(url) },
        features: [withTransferState({ origin })],
      });
      const { lastError } = await config.ready;
      return send.calls.first()?.args[0] ?? lastError?.message;
    }

    it('follows the base href', async () => {
      expect(await ask('c.json', 'http://localhost:1/shop/a/b', '/shop/')).toBe(
        'http://localhost:1/shop/c.json',
      );
    });

    it('takes no host from the path of the request', async () => {
      expect(await ask('/c.json', 'http://localhost:1//127.0.0.1/a', '')).toBe(
        'http://localhost:1/c.json',
      );
    });

    it('leads to a given origin, whatever the request says', async () => {
      expect(await ask('/c.json', 'http://localhost:1/', '/', 'http://127.0.0.1:2')).toBe(
        'http://127.0.0.1:2/c.json',
      );
    });

    it('cannot name a host', async () => {
      expect(await ask('/\\127.0.0.1/c.json', 'http://localhost:1/')).toContain('names a host');
    });

    it('does not make the server render itself for ever', async () => {
      expect(await ask('/c.json', 'http://localhost:1/c.json')).toContain('a page of the app');
    });

    it('needs an origin that is one', () => {
      const features = [withTransferState({ origin: 'localhost:4000' })];
      expect(() => startRender(world, { features })).toThrowError(/"origin".*"localhost:4000"/);
    });
  });

  describe('with a server cache', () => {
    let start: (url?: string) => ReturnType<typeof startRender>;
    beforeEach(() => {
      const features = [withTransferState({ cache: createServerCache({ maxAge: MINUTE }) })];
      start = (url) => startRender(world, { features, url });
    });

    async function sizeAfter(wait: number, url?: string) {
      const page = start(url);
      await world.clock.advance(wait);
      const value = page.hasBootstrapped() ? page.config.get(size) : undefined;
      page.finish();
      return value;
    }

    it('shares a request, even if the render that made it ends', async () => {
      world.backend.latency = 100;
      const first = start();
      const second = sizeAfter(100);
      first.finish();
      expect(await second).toBe(1);
      expect(world.backend.requests.length).toBe(1);
      expect(world.clock.pendingTimers).toBe(0);
    });

    it('asks again after maxAge, and tells the browser how old an answer is', async () => {
      const at = world.clock.now();
      await sizeAfter(MINUTE - 1);
      world.backend.values = { size: 2 };
      const page = start();
      await world.clock.advance(1);
      expect(page.config.get(size)).toBe(1);
      expect(page.finish()).toContain(`"at":${at}`);
      expect(await sizeAfter(0)).toBe(2);
    });

    it('gives the last good answer when the source fails, sends garbage or hangs', async () => {
      await sizeAfter(MINUTE);
      world.backend.failWith(429, 2 * MINUTE);
      expect(await sizeAfter(MINUTE)).toBe(1);
      expect(await sizeAfter(MINUTE)).toBe(1);
      expect(world.backend.requests.length).toBe(2);
      Object.assign(world.backend, { error: undefined, values: [] });
      expect(await sizeAfter(MINUTE)).toBe(1);
      world.backend.latency = Infinity;
      expect(await sizeAfter(3000)).toBe(1);
      expect(await sizeAfter(0))
        .withContext('no second wait')
        .toBe(1);
      expect(world.backend.requests.length).toBe(4);
      expect(world.clock.pendingTimers).toBe(0);
    });

    it('keeps hosts apart', async () => {
      await sizeAfter(0);
      world.backend.values = { size: 2 };
      expect(await sizeAfter(0, 'http://localhost:4001/')).toBe(2);
      expect(await sizeAfter(0)).toBe(1);
    });

    it('refuses a bad maxAge', () => {
      expect(() => createServerCache({ maxAge: NaN })).toThrowError(/"maxAge" is NaN/);
    });
  });
});
