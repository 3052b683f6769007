import { PLATFORM_ID } from '@angular/core';
import { numberKey, withPolling } from 'ngx-liveconfig';
import { TabWorld } from '../../../../test-support/tab-world';
import { HOUR, MINUTE } from '../../../../test-support/world';

describe('withPolling', () => {
  const size = numberKey('size', 0);
  const requests = () => world.backend.requests.length;
  let world: TabWorld;

  /** Opens a tab, and forgets the request of its start. */
  async function open(setup?: Parameters<TabWorld['open']>[1]) {
    const tab = world.open([withPolling({ interval: MINUTE })], setup);
    await world.advance();
    world.backend.requests.length = 0;
    return tab;
  }

  beforeEach(() => (world = new TabWorld()));
  afterEach(() => world.closeAll());

  for (const [chance, due] of [
    [0, 60_000],
    [0.5, 63_000],
  ]) {
    it(`polls after ${due} ms when chance gives ${chance}`, async () => {
      const { config } = await open({ options: { random: () => chance } });
      world.backend.values = { size: 2 };
      await world.clock.advance(due - 1);
      expect(requests()).toBe(0);
      await world.clock.advance(2);
      expect(config.get(size)).toBe(2);
      await world.clock.advance(3 * due);
      expect(requests()).toBe(4);
    });
  }

  it('pauses while hidden or offline', async () => {
    const { page } = await open();
    page.setHidden(true);
    await world.clock.advance(HOUR);
    expect(requests()).toBe(0);
    page.setHidden(false);
    await world.advance();
    expect(requests()).toBe(1);
    world.online$.next(false);
    page.setHidden(false);
    await world.clock.advance(HOUR);
    expect(requests()).toBe(1);
    world.online$.next(true);
    await world.advance();
    expect(requests()).toBe(2);
  });

  it('checks when restored or shown, at most every two seconds', async () => {
    const { page } = await open();
    page.transition('pagehide');
    await world.advance(5000);
    page.transition('pageshow');
    await world.advance();
    expect(requests()).toBe(1);
    for (let count = 0; count < 10; count++) {
      page.setHidden(true);
      page.setHidden(false);
      await world.clock.advance(100);
    }
    expect(requests()).toBe(1);
    await world.advance(1000);
    expect(requests()).toBe(2);
  });

  it('makes no request for 50 returns to the page after a 503', async () => {
    world.backend.failWith(503);
    const { page } = await open();
    for (let count = 0; count < 50; count++) {
      page.defaultView.dispatchEvent(new Event('focus'));
      page.setHidden(false);
      await world.clock.advance(100);
    }
    expect(requests()).toBe(0);
    world.backend.error = undefined;
    await world.clock.advance(12_000 + 66_000 - 5000);
    expect(requests()).toBe(2);
  });

  it('keeps to a longer minimumFetchInterval, counted from the cache', async () => {
    await world.cache({ size: 1 });
    await world.clock.advance(40 * MINUTE);
    const { page } = await open({ options: { minimumFetchInterval: HOUR } });
    page.setHidden(false);
    await world.clock.advance(20 * MINUTE - 1);
    expect(requests()).toBe(0);
    await world.clock.advance(6 * MINUTE);
    expect(requests()).toBe(1);
  });

  it('is not stopped by a clock that is set back', async () => {
    await open();
    world.clock.jump(-HOUR);
    await world.clock.advance(132_000);
    expect(requests()).toBe(2);
  });

  it('makes one request per interval for eight tabs, also with a slow backend', async () => {
    const tabs = [];
    while (tabs.length < 8) tabs.push(await open());
    Object.assign(world.backend, { values: { size: 2 }, latency: 9500 });
    await world.advance(230_000);
    expect(requests()).toBe(3);
    expect(tabs.map(({ config }) => config.get(size))).toEqual(Array(8).fill(2));
  });

  it('polls in a visible follower for a hidden leader', async () => {
    const [leader] = [await open(), await open()];
    leader.page.setHidden(true);
    world.backend.values = { size: 2 };
    await world.advance(150_000);
    expect(requests()).toBe(2);
    expect(leader.config.get(size)).toBe(2);
  });

  it('has no timer on the server, or after its injector', async () => {
    await open({ providers: [{ provide: PLATFORM_ID, useValue: 'server' }] });
    expect(world.clock.pendingTimers).toBe(0);
    const { close, page } = await open();
    close();
    page.setHidden(false);
    expect(world.clock.pendingTimers).toBe(0);
  });

  it('refuses an interval that is no time', () => {
    for (const interval of [0, -1, NaN, Infinity, '60' as never]) {
      expect(() => withPolling({ interval })).toThrowError(/polling interval is/);
    }
  });
});
