import { inject, PLATFORM_ID } from '@angular/core';
import { numberKey, RemoteConfigFeature } from 'ngx-liveconfig';
import { CONFIG_RECORD } from '../../../../test-support/fake-storage';
import { FakePage, TabWorld } from '../../../../test-support/tab-world';
import { collect, current, HOUR } from '../../../../test-support/world';
import fixture from './format-1.fixture.json';
import { TAB_PROVIDERS, TabGroup } from './tab-group';

describe('tabs', () => {
  const size = numberKey('size', 0);
  const feature: RemoteConfigFeature = {
    ɵproviders: TAB_PROVIDERS,
    ɵplugin: () => void inject(TabGroup),
  };
  let world: TabWorld;
  type Tab = ReturnType<TabWorld['open']>;

  const leads = (...tabs: Tab[]) =>
    tabs.map((tab) => current(tab.injector.get(TabGroup).isLeader$));
  const sizes = (...tabs: Tab[]) => tabs.map((tab) => tab.config.get(size));
  const stored = () => JSON.parse(world.storage.items.get(CONFIG_RECORD)!).data;

  async function open(setup?: Parameters<TabWorld['open']>[1]) {
    const tab = world.open([feature], setup);
    await world.advance(10);
    return tab;
  }

  /** Has a tab ask for this value, which the backend takes a while to send. */
  async function ask(tab: Tab, value: number, latency = 0) {
    Object.assign(world.backend, { values: { size: value }, version: `v${value}`, latency });
    void tab.config.fetch({ force: true });
    world.backend.latency = 0;
    await world.advance(10);
  }

  beforeEach(() => {
    world = new TabWorld();
    world.backend.values = { size: 1 };
  });
  afterEach(() => world.closeAll());

  it('gives one fetch to eight tabs, each by its own policy, with no echo', async () => {
    const tabs = [await open({ options: { activation: 'manual' } })];
    tabs[0].config.activate();
    while (tabs.length < 8) tabs.push(await open());
    world.backend.requests.length = world.posted.length = 0;
    await ask(tabs[3], 2);
    expect(leads(...tabs).filter(Boolean).length).toBe(1);
    expect(sizes(...tabs)).toEqual([1, 2, 2, 2, 2, 2, 2, 2]);
    expect(current(tabs[0].config.pendingKeys$)).toEqual(['size']);
    expect(world.backend.requests.length).toBe(1);
    expect(world.posted.map(({ type }) => type)).toEqual(['asking', 'answer']);
  });

  it('stores a shared answer once, not in every tab', async () => {
    const tabs = [await open(), await open(), await open()];
    const setItem = spyOn(world.storage, 'setItem').and.callThrough();
    await ask(tabs[1], 2);
    expect([sizes(...tabs), stored().fetched.values]).toEqual([[2, 2, 2], { size: 2 }]);
    expect(setItem.calls.allArgs().map(([name]) => name)).toEqual([CONFIG_RECORD]);
  });

  it('joins the tabs of the environment that it moves to', async () => {
    const live = await open({ options: { context: { environment: 'live' } } });
    const moved = await open({ options: { context: { environment: 'staging' } } });
    void moved.config.setContext({ environment: 'live' });
    await world.advance(10);
    await ask(live, 2);
    expect(sizes(live, moved)).toEqual([2, 2]);
    expect(leads(live, moved)).toEqual([true, false]);
  });

  it('sends a tab that opens on a fresh cache the answer that storage missed', async () => {
    const options = { minimumFetchInterval: HOUR };
    const leader = await open({ options });
    world.storage.failWrites = true;
    await ask(leader, 2);
    world.backend.requests.length = 0;
    expect(sizes(await open({ options }))).toEqual([2]);
    expect(world.backend.requests).toEqual([]);
  });

  it('groups by the whole context in any order, and moves when it changes', async () => {
    const options = { minimumFetchInterval: HOUR };
    const as = (context: object) => open({ options: { ...options, context } });
    const a = await as({ id: 'ann', signals: { x: 1, y: 2 } });
    const b = await as({ signals: { y: 2, x: 1 }, id: 'ann', country: undefined });
    const c = await as({ id: 'ann', signals: { x: 1, y: 3 } });
    const d = await as({ id: 'bob', signals: { x: 1, y: 2 } });
    await ask(a, 2);
    expect(sizes(a, b, c, d)).toEqual([2, 2, 1, 1]);
    expect(leads(a, b, c, d)).toEqual([true, false, true, true]);
    expect((await b.config.fetch()).outcome).toBe('throttled');

    await a.config.setContext({ id: 'bob', signals: { x: 1, y: 2 } });
    await ask(a, 3);
    expect(sizes(a, b, c, d)).toEqual([3, 2, 1, 3]);
    expect(leads(a, b, c, d)).toEqual([false, true, true, true]);
  });

  it('keeps apart installations that a source tells apart', async () => {
    world.backend.perContext = true;
    const [a, b] = [await open(), await open({ options: { storage: undefined } })];
    await ask(a, 2);
    expect(sizes(a, b)).toEqual([2, 1]);
  });

  for (const jump of [0, -HOUR, HOUR]) {
    it(`never goes back to a slow answer, with the clock moved by ${jump}`, async () => {
      const [a, b, c] = [await open(), await open(), await open()];
      const seen = [a, b, c].map((tab) => collect(tab.config.select(size)));
      await ask(b, 2, 3000);
      world.clock.jump(jump);
      await ask(a, 3);
      expect(sizes(a, b, c)).toEqual([3, 3, 3]);
      await world.advance(5000);
      expect(seen).toEqual(Array(3).fill([1, 3]));
      expect(stored().fetched.version).toBe('v3');
      expect(world.backend.requests.length).toBe(5);
    });
  }

  it('keeps the marker of the newer answer', async () => {
    const fetch = world.backend.fetch.bind(world.backend);
    world.backend.fetch = async (request) => {
      const marker = world.backend.version;
      return { ...(await fetch(request)), marker };
    };
    const [a, b] = [await open(), await open()];
    await ask(b, 2, 500);
    await ask(a, 3);
    await world.advance(1000);
    await ask(b, 4);
    expect(world.backend.requests.at(-1)?.marker).toBe('v3');
  });

  it('takes its own answer after an older one of another tab', async () => {
    const [a, b] = [await open(), await open()];
    const seen = collect(b.config.select(size));
    await ask(a, 2, 500);
    await ask(b, 3, 2000);
    await world.advance(3000);
    expect(seen).toEqual([1, 2, 3]);
    expect(sizes(a)).toEqual([3]);
  });

  it('asks the backend when a tab opens after the clock was set back', async () => {
    const a = await open();
    await ask(a, 2, 3000);
    world.clock.jump(-HOUR);
    world.backend.values = { size: 3 };
    const b = await open();
    const seen = collect(b.config.select(size));
    await world.advance(6000, 250);
    expect(seen).toEqual([3]);
    expect(sizes(a)).toEqual([3]);
  });

  it('drops its own failure when another tab succeeds, and shows a later one', async () => {
    const [a, b] = [await open(), await open()];
    world.backend.failWith(503);
    await b.config.fetch();
    world.backend.error = undefined;
    await ask(a, 2);
    expect(current(b.config.status$)).toEqual(
      jasmine.objectContaining({ fetch: 'success', lastError: undefined }),
    );
    world.backend.failWith(500);
    await b.config.fetch({ force: true });
    expect(current(b.config.status$).fetch).toBe('failed');
  });

  it('keeps v3 in storage when a tab that still shows v2 saves', async () => {
    const [a, b] = [await open(), await open({ options: { activation: 'manual' } })];
    await ask(a, 2);
    b.config.activate();
    await ask(a, 3);
    expect(sizes(a, b)).toEqual([3, 2]);
    expect(stored().fetched.version).toBe('v3');
    b.config.activate();
    expect(stored().fetched.version).toBe('v3');
  });

  it('reads messages of format 1, and ignores all others', async () => {
    const tab = await open({ options: { context: { id: 'ann', country: 'AT' } } });
    const channel = new BroadcastChannel(fixture.name);
    const answer = fixture.messages[1];
    const faults = [
      { format: 2 },
      { stamp: 'x' },
      { stamp: 1e308 },
      { marker: {} },
      { snapshot: { values: [] } },
    ];
    for (const message of [null, 'text', ...faults.map((fault) => ({ ...answer, ...fault }))]) {
      channel.postMessage(message);
    }
    await world.advance();
    expect(sizes(tab)).toEqual([1]);
    fixture.messages.forEach((message) => channel.postMessage(message));
    await world.advance();
    channel.close();
    expect(sizes(tab)).toEqual([7]);
    expect(stored().sync.marker).toBe('etag-7');
  });

  it('replaces a closed leader, and leaves nothing behind', async () => {
    const [a, b] = [await open(), await open()];
    a.close();
    await world.advance();
    expect(leads(b)).toEqual([true]);
    await world.closeAll();
    const { held = [], pending = [] } = await navigator.locks.query();
    expect([...held, ...pending].filter(({ name }) => name?.startsWith('liveconfig'))).toEqual([]);
    expect(() => b.page.channels[0].postMessage({})).toThrow();
    expect(world.clock.pendingTimers).toBe(0);
  });

  const sleeps: Record<string, (page: FakePage, isBack: boolean) => void> = {
    frozen: (page, isBack) => page.dispatchEvent(new Event(isBack ? 'resume' : 'freeze')),
    cached: (page, isBack) => page.transition(isBack ? 'pageshow' : 'pagehide'),
  };
  for (const [name, sleep] of Object.entries(sleeps)) {
    it(`replaces a ${name} leader, which later catches up without a request`, async () => {
      const [a, b] = [await open(), await open()];
      sleep(a.page, false);
      await ask(b, 2);
      expect(leads(a, b)).toEqual([false, true]);
      expect(sizes(a)).toEqual([1]);
      sleep(a.page, true);
      await world.advance(2000);
      expect(leads(a, b)).toEqual([false, true]);
      expect(sizes(a)).toEqual([2]);
      expect(world.backend.requests.length).toBe(3);
    });
  }

  it('takes over from a hung leader, but only in a visible tab', async () => {
    const [a, b] = [await open(), await open()];
    a.page.setHidden(true);
    await world.advance(30_000);
    expect(leads(a, b)).toEqual([true, false]);
    a.page.isHung = true;
    b.page.setHidden(true);
    await world.advance(30_000);
    expect(leads(a, b)).toEqual([true, false]);
    b.page.setHidden(false);
    await world.advance(4000);
    expect(leads(a, b)).toEqual([false, true]);
    b.close();
    await world.advance();
    expect(leads(a)).toEqual([true]);
  });

  const alone: Record<string, Parameters<TabWorld['open']>[1]> = {
    'without locks': { prepare: (page) => (page.defaultView.navigator.locks = undefined) },
    'without channels': { prepare: (page) => (page.defaultView.BroadcastChannel = undefined) },
    'on the server': { providers: [{ provide: PLATFORM_ID, useValue: 'server' }] },
  };
  for (const [name, setup] of Object.entries(alone)) {
    it(`works alone ${name}`, async () => {
      const [a, b] = [await open(setup), await open(setup)];
      await ask(a, 2);
      expect(leads(a, b)).toEqual([true, true]);
      expect(sizes(a, b)).toEqual([2, 1]);
    });
  }

  it('leads where locks are denied', async () => {
    const locks = { request: () => Promise.reject(new DOMException('', 'SecurityError')) };
    const tab = await open({ prepare: (page) => (page.defaultView.navigator.locks = locks) });
    expect(leads(tab)).toEqual([true]);
  });
});
