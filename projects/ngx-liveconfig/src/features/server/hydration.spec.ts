import { TestBed } from '@angular/core/testing';
import {
  booleanKey,
  ConfigPin,
  CrashGuard,
  holdActivation,
  httpSource,
  numberKey,
  withCrashGuard,
  withPinning,
  withRollback,
  withTransferState,
} from 'ngx-liveconfig';
import { launchApp } from '../../../test-support/angular-world';
import { FakeHttp } from '../../../test-support/fake-http';
import { openPage, render } from '../../../test-support/server-world';
import { collect, HOUR, MINUTE, World } from '../../../test-support/world';
import handover from './format-1.fixture.json';

const size = numberKey('size', 0);
const payments = booleanKey('payments', true, { activation: 'immediate' });

describe('withTransferState in the browser', () => {
  let world: World;
  beforeEach(() => (world = new World()));

  /** A page with size 1, and a cache from a minute later with size 2. */
  async function oldPage() {
    world.backend.values = { size: 1 };
    const json = await render(world);
    await world.clock.advance(MINUTE);
    await world.cache({ size: 2, payments: false });
    return json;
  }

  for (const activation of ['immediate', 'manual', 'next-launch'] as const) {
    for (const latency of [undefined, 20]) {
      it(`shows the server's values and then a newer cache (${activation}, storage ${latency ?? 'sync'})`, async () => {
        const json = await oldPage();
        world.storage.latency = latency;
        const options = { activation, minimumFetchInterval: HOUR };
        const { config, hydrate } = openPage(world, json, { options });
        const sizes = collect(config.select(size));
        expect(config.status().loading).toBe(false);
        expect((await config.ready).origin).toBe('remote');
        await world.clock.advance(500);
        expect([config.get(size), config.get(payments)]).toEqual([1, true]);

        await hydrate();
        await world.clock.advance(500);
        expect(sizes).toEqual([1, 2]);
        expect(config.get(payments)).toBe(false);
        expect(world.backend.requests).toEqual([]);
        expect(world.storage.text).toContain('"size":2');
      });
    }

    it(`replaces an older cache, and never shows it (${activation})`, async () => {
      await world.cache({ size: 1 });
      await world.clock.advance(MINUTE);
      world.backend.values = { size: 2 };
      const options = { activation, minimumFetchInterval: HOUR };
      const { config, hydrate } = openPage(world, await render(world), { options });
      const sizes = collect(config.select(size));
      await hydrate();
      expect(sizes).toEqual([2]);
      expect(world.backend.requests).toEqual([]);
      expect((await world.launch(options)).get(size)).toBe(2);
    });
  }

  it('drops rendered values when the app changes to another source', async () => {
    const sourceAt = (host: string) =>
      httpSource(({ country }) => `${host}/${country}`, { perContext: false });
    const http = new FakeHttp(() => ({ size: 1 }));
    const options = { fetch: http.fetch, context: { country: 'DE' } };
    const json = await render(world, {
      options: { ...options, source: sourceAt('http://inside/api') },
    });
    http.answer = () => new Response(null, { status: 503 });
    const { config, hydrate } = openPage(world, json, {
      options: { ...options, source: sourceAt('') },
    });
    await hydrate();
    await config.setContext({ country: 'DE', language: 'de' });
    expect(config.get(size)).toBe(1);
    await config.setContext({ country: 'FR' });
    expect(config.get(size)).toBe(0);
  });

  it('stores the values of a first visit', async () => {
    world.backend.values = { size: 1 };
    const options = { minimumFetchInterval: HOUR };
    await openPage(world, await render(world), { options }).hydrate();
    expect((await world.launch(options)).get(size)).toBe(1);
    expect(world.backend.requests).toEqual([]);
  });

  it('keeps to defaults if the server gave up', async () => {
    await world.cache({ size: 2, payments: false });
    world.backend.failWith(500);
    const { config, hydrate } = openPage(world, await render(world));
    expect(config.status()).toEqual(jasmine.objectContaining({ loading: false, fetch: 'failed' }));
    expect([config.get(size), config.get(payments)]).toEqual([0, true]);
    await hydrate();
    expect([config.get(size), config.status().origin]).toEqual([2, 'cached']);
  });

  for (const [when, jump] of [
    ['the page is older than the interval', 2 * HOUR],
    ['the device clock is behind', -HOUR],
  ] as const) {
    it(`asks the source, without the server's marker, if ${when}`, async () => {
      const source = { fetch: () => ({ values: { size: 1 }, marker: 'v1' }) };
      const json = await render(world, { options: { source } });
      world.clock.jump(jump);
      world.backend.values = { size: 2 };
      const page = openPage(world, json, { options: { minimumFetchInterval: HOUR } });
      await page.hydrate();
      expect(world.backend.requests.map(({ marker }) => marker)).toEqual([undefined]);
      expect(page.config.get(size)).toBe(2);
    });
  }

  it('postpones a fetch, and stops waiting for an app that is never stable', async () => {
    const json = await oldPage();
    world.backend.values = { size: 3 };
    const { config } = openPage(world, json, { options: { minimumFetchInterval: HOUR } });
    expect(await config.fetchAndActivate({ force: true })).toEqual({ outcome: 'throttled' });
    await world.clock.advance(9999);
    expect(config.get(size)).toBe(1);
    await world.clock.advance(1);
    expect(config.get(size)).toBe(3);
  });

  it('waits as long as hydrationTimeout says', async () => {
    const features = [withTransferState({ hydrationTimeout: 500 })];
    const { config } = openPage(world, await oldPage(), { features });
    await world.clock.advance(499);
    expect(config.get(size)).toBe(1);
    await world.clock.advance(1);
    expect(config.get(size)).toBe(2);
  });

  it('lets a hold keep the rendered values', async () => {
    const { config, hydrate } = openPage(world, await oldPage());
    const release = TestBed.runInInjectionContext(() => holdActivation());
    await hydrate();
    expect([config.get(size), config.get(payments)]).toEqual([1, false]);
    release();
    await world.clock.advance(0);
    expect(config.get(size)).toBe(2);
  });

  it('returns to a pinned snapshot after hydration', async () => {
    world.backend.values = { size: 1 };
    launchApp(world, { features: [withPinning()] });
    await world.clock.advance(MINUTE);
    TestBed.inject(ConfigPin).pin();
    TestBed.resetTestingModule();
    world.backend.values = { size: 2 };
    const features = [withPinning(), withTransferState()];
    const { config, hydrate } = openPage(world, await render(world), { features });
    await world.clock.advance(0);
    expect(config.get(size)).toBe(2);
    await hydrate();
    expect(config.get(size)).toBe(1);
  });

  it('reads format 1', () => {
    const { config } = openPage(world, JSON.stringify({ 'ngx-liveconfig': handover }));
    expect(config.get(size)).toBe(5);
  });

  it('takes no handover whose time is not finite', () => {
    const json = JSON.stringify({ 'ngx-liveconfig': handover }).replace(/"at":\d+/, '"at":1e999');
    expect(openPage(world, json).config.get(size)).toBe(0);
  });

  for (const [part, wrap] of [
    ['earlier', (deep: string) => `{"size":${deep}}`],
    ['context', (deep: string) => deep],
  ] as const) {
    it(`takes no handover whose ${part} is too deep to store`, () => {
      const given = { ...handover, rendered: { ...handover.rendered, [part]: 'DEEP' } };
      const deep = wrap('['.repeat(100) + ']'.repeat(100));
      const json = JSON.stringify({ 'ngx-liveconfig': given }).replace('"DEEP"', deep);
      const { config } = openPage(world, json);
      expect([config.status().origin, world.backend.requests.length]).toEqual(['default', 1]);
    });
  }

  for (const fault of [
    undefined,
    { format: 2 },
    { rendered: {} },
    { rendered: 0 },
    { fetch: 7 },
    { steps: [7] },
  ]) {
    const given = fault && { ...handover, ...fault };
    it(`starts as usual without a readable handover (${JSON.stringify(fault)})`, async () => {
      await world.cache({ size: 2 });
      const { config } = openPage(world, JSON.stringify({ 'ngx-liveconfig': given }));
      expect(config.get(size)).toBe(2);
      expect(world.backend.requests.length).toBe(1);
    });
  }

  describe('with a source that answers per context', () => {
    const SIZES: Record<string, number> = { ann: 1.11, bob: 2.22 };
    const as = (id?: string) => ({ options: { context: { id } } });
    beforeEach(() => {
      world.backend.perContext = true;
      world.backend.values = ({ context }) => ({ size: SIZES[context.id] ?? 3.33 });
    });

    for (const id of ['bob', undefined]) {
      it(`never stores Ann's values for ${id ?? 'a visitor'}`, async () => {
        const json = await render(world, as('ann'));
        const writes = spyOn(world.storage, 'setItem').and.callThrough();
        world.backend.latency = 100;
        const features = [withCrashGuard(), withRollback(), withTransferState()];
        const { config, hydrate } = openPage(world, json, { ...as(id), features });
        expect(config.get(size)).toBe(id ? 0 : 1.11);
        TestBed.inject(CrashGuard).markHealthy();
        await hydrate();
        expect(config.get(size)).toBe(id ? 0 : 1.11);
        await world.clock.advance(100);
        const written = writes.calls.allArgs().join();
        expect(written).toContain(id ? '2.22' : '3.33');
        expect(written).not.toContain('1.11');
      });
    }

    it('lets start-up name the user that the page was rendered for', async () => {
      const { config, hydrate } = openPage(world, await render(world, as('ann')));
      const sizes = collect(config.select(size));
      world.backend.latency = Infinity;
      await config.setContext({ id: 'ann' });
      await hydrate();
      expect(sizes).toEqual([1.11]);
      expect(world.storage.text).toContain('1.11');
    });

    for (const id of ['bob', undefined]) {
      it(`drops the values at once when the user becomes ${id ?? 'a visitor'}`, async () => {
        const { config } = openPage(world, await render(world, as('ann')), as('ann'));
        const done = config.setContext({ id });
        expect(config.get(size)).toBe(0);
        await done;
        expect(config.get(size)).toBe(id ? 2.22 : 3.33);
        expect(world.storage.text).not.toContain('1.11');
      });
    }

    it("goes from a page for nobody straight to the user's values", async () => {
      const options = { activation: 'manual' as const };
      const { config, hydrate } = openPage(world, await render(world), { options });
      const sizes = collect(config.select(size));
      world.backend.latency = 100;
      await hydrate();
      void config.setContext({ id: 'bob' });
      await world.clock.advance(100);
      expect(sizes).toEqual([3.33, 2.22]);
      expect(world.storage.text).not.toContain('3.33');
    });
  });
});
