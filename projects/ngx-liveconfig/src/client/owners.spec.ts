import { TestBed } from '@angular/core/testing';
import {
  ConfigOverrides,
  ConfigPin,
  createServerCache,
  httpSource,
  stringKey,
  withOverrides,
  withPinning,
  withPolling,
  withTransferState,
} from 'ngx-liveconfig';
import { withPersistence } from 'ngx-liveconfig/persistence';
import { preference, Preferences, providePreferences } from 'ngx-liveconfig/preferences';
import { UpdateGate, withUpdateGate } from 'ngx-liveconfig/updates';
import { launchApp } from '../../test-support/angular-world';
import { FakeHttp } from '../../test-support/fake-http';
import { openPage, startRender } from '../../test-support/server-world';
import { TabWorld } from '../../test-support/tab-world';
import { HOUR, MINUTE } from '../../test-support/world';

const who = stringKey('who', 'nobody');
const down = () => new Response(null, { status: 503 });

describe('whose values, in Angular', () => {
  let world: TabWorld;
  let http: FakeHttp;
  beforeEach(() => {
    world = new TabWorld();
    http = new FakeHttp(({ url }) => ({ who: url }));
  });
  afterEach(() => world.closeAll());

  describe('of apps on one origin with no appId', () => {
    const base = document.createElement('base');
    const theme = preference(stringKey('theme', 'light'));
    const gate = () => TestBed.inject(UpdateGate).state();

    async function open(href: string, lang = '') {
      base.setAttribute('href', href);
      document.head.prepend(base);
      document.documentElement.lang = lang;
      const config = launchApp(world, {
        options: { source: httpSource('config.json'), fetch: http.fetch },
        features: [withUpdateGate({ currentVersion: '1.0.0' }), withOverrides()],
        providers: [providePreferences()],
      });
      await world.clock.advance(0);
      return config;
    }
    afterEach(() => {
      base.remove();
      document.documentElement.removeAttribute('lang');
    });

    it("does not block the admin with the shop's update, and keeps both caches", async () => {
      http.answer = () => ({ who: 'shop', update_policy: { min_version: '2.0.0' } });
      await open('/shop/');
      http.answer = down;
      expect([(await open('/admin/')).get(who), gate().isBlocking]).toEqual(['nobody', false]);
      http.answer = () => ({ who: 'admin' });
      await open('/admin/');
      http.answer = down;
      expect([(await open('/shop/')).get(who), gate().isBlocking]).toEqual(['shop', true]);
      expect((await open('/admin/')).get(who)).toBe('admin');
    });

    it('tells apps apart whose base href is relative', async () => {
      const address = location.href;
      async function openAt(path: string) {
        base.remove();
        history.replaceState(null, '', path);
        return open('./');
      }
      http.answer = () => ({ who: 'remote' });
      try {
        await openAt('/shop/');
        TestBed.inject(ConfigOverrides).set(who, 'mine');
        expect((await openAt('/admin/')).get(who)).toBe('remote');
        expect((await openAt('/shop/index.html')).get(who)).toBe('mine');
      } finally {
        history.replaceState(null, '', address);
      }
    });

    for (const [first, second, isShared] of [
      [['/shop/'], ['/admin/'], false],
      [['/'], ['/admin/'], false],
      [['/admin/'], ['/'], false],
      [['/shop/en/', 'en'], ['/shop/de/', 'de'], true],
    ] as [[string, string?], [string, string?], boolean][]) {
      it(`${isShared ? 'shares' : 'keeps apart'} the choices of ${first[0]} and ${second[0]}`, async () => {
        http.answer = () => ({ who: 'remote', update_policy: { latest_version: '2.0.0' } });
        await open(...first);
        TestBed.inject(ConfigOverrides).set(who, 'mine');
        TestBed.inject(UpdateGate).skipVersion();
        TestBed.inject(Preferences).set(theme, 'dark');
        const config = await open(...second);
        expect([config.get(who), gate().surface, TestBed.inject(Preferences).get(theme)]).toEqual(
          isShared ? ['mine', undefined, 'dark'] : ['remote', 'optionalUpdate', 'light'],
        );
      });
    }
  });

  it('sends no answer to the tab of another source, and lets each source have a leader', async () => {
    const tabs = ['/shop', '/shop', '/admin'].map((url) => {
      const options = { source: httpSource(url), fetch: http.fetch };
      return world.open([withPolling({ interval: HOUR })], { options }).config;
    });
    await world.advance(2000);
    http.answer = ({ url }) => ({ who: `new ${url}` });
    await tabs[0].fetch();
    await world.advance(2000);
    expect(tabs.map((tab) => tab.get(who))).toEqual(['new /shop', 'new /shop', '/admin']);
    expect((await navigator.locks.query()).held?.length).toBe(2);
  });

  it("keeps another environment's overrides through clearCache()", async () => {
    const options = { context: { environment: 'dev' } };
    const config = launchApp(world, { options, features: [withOverrides()] });
    await config.setContext({ environment: 'prod' });
    TestBed.inject(ConfigOverrides).set(who, 'mine');
    await config.clearCache();
    expect(world.storage.text).toContain('mine');
  });

  it('keeps a pin to its environment', async () => {
    world.backend.values = ({ context }) => ({ who: context.environment });
    const options = { context: { environment: 'dev' } };
    const config = launchApp(world, { options, features: [withPinning()] });
    await config.ready;
    TestBed.inject(ConfigPin).pin();
    await config.setContext({ environment: 'prod' });
    expect([config.get(who), config.status().pinned]).toEqual(['prod', false]);
    world.backend.values = { who: 'newer' };
    await config.setContext({ environment: 'dev' });
    expect([config.get(who), config.status().pinned]).toEqual(['dev', true]);
  });

  it('keeps the installation id through a launch in which neither store can be read', async () => {
    async function launch() {
      const features = [withPersistence({ instance: world.storage })];
      await launchApp(world, { options: { storage: undefined }, features }).ready;
      await world.clock.advance(0);
      return world.backend.requests.at(-1)?.context.id;
    }
    localStorage.clear();
    const id = await launch();
    const reads = spyOn(Storage.prototype, 'getItem').and.throwError('Denied');
    world.storage.failReads = true;
    expect(await launch()).not.toBe(id);
    reads.and.callThrough();
    world.storage.failReads = false;
    expect(await launch()).toBe(id);
    localStorage.clear();
  });

  describe('on a server', () => {
    async function renderAll(setups: Parameters<typeof startRender>[1][]) {
      const pages = setups.map((setup) => startRender(world, setup));
      await world.clock.advance(0);
      return pages;
    }

    it('shares a cached answer with no other user and no other source', async () => {
      const features = [withTransferState({ cache: createServerCache({ maxAge: MINUTE }) })];
      const personal = httpSource('/c', { headers: ({ id }) => ({ user: id }) });
      http.answer = ({ url, headers }) => ({ who: headers['user'] ?? url });
      const pages = await renderAll(
        [
          { source: personal, context: { id: 'ann' } },
          { source: personal, context: { id: 'bob' } },
          { source: personal, context: { id: 'ann' } },
          { source: httpSource('/c?app=shop') },
          { source: httpSource('/c?app=admin') },
        ].map((options) => ({ features, options: { ...options, fetch: http.fetch } })),
      );
      expect(pages.map(({ config }) => config.get(who))).toEqual([
        ...['ann', 'bob', 'ann'],
        ...['/c?app=shop', '/c?app=admin'],
      ]);
      expect(http.requests.length).toBe(4);
    });

    it("does not show or store a page's values in another environment", async () => {
      world.backend.values = ({ context }) => ({ who: `for ${context.environment}` });
      const [page] = await renderAll([{ options: { context: { environment: 'dev' } } }]);
      world.backend.failWith(500);
      const options = { context: { environment: 'prod' } };
      const { config, hydrate } = openPage(world, page.finish(), { options });
      expect(config.get(who)).toBe('nobody');
      await hydrate();
      expect(world.storage.text).not.toContain('for dev');
    });

    it('hands each client of a page its own values', async () => {
      const optionsFor = (url: string) => ({ source: httpSource(url), fetch: http.fetch });
      const [shop] = await renderAll([{ options: optionsFor('/shop') }]);
      await renderAll([{ options: optionsFor('/admin'), providers: [shop.stateProvider] }]);
      const json = shop.finish();
      http.answer = down;
      const read = (url: string) =>
        openPage(world, json, { options: optionsFor(url) }).config.get(who);
      expect(['/admin', '/shop', '/blog'].map(read)).toEqual(['/admin', '/shop', 'nobody']);
    });

    it('shows but does not store the values of a server that reads another address', async () => {
      const [page] = await renderAll([
        { options: { source: httpSource('/inner'), fetch: http.fetch } },
      ]);
      http.answer = down;
      const options = { source: httpSource('/outer'), fetch: http.fetch };
      const { config, hydrate } = openPage(world, page.finish(), { options });
      await hydrate();
      expect([config.get(who), world.storage.text.includes('/inner')]).toEqual(['/inner', false]);
    });
  });
});
