import { stringKey } from 'ngx-liveconfig';
import { preference } from 'ngx-liveconfig/preferences';
import { PreferencesWorld } from '../test-support/preferences-world';
import { HOUR, MINUTE } from '../test-support/world';

describe('Preferences on failing storage', () => {
  const [a, b] = ['a', 'b'].map((name) => preference(stringKey(name, ''), { scope: 'remote' }));
  const [x, y] = ['x', 'y'].map((name) => preference(stringKey(name, '')));
  let world: PreferencesWorld;
  const tick = (by = 0) => world.clock.advance(by);
  const mend = () =>
    Object.assign(world.storage, { failReads: false, failWrites: false, latency: undefined });

  /** An earlier launch leaves a local value and a queued write. */
  async function leaveValues() {
    const { preferences, close } = world.openTab('u1');
    preferences.set(a, 'old');
    preferences.set(x, 'old');
    await tick();
    close();
  }

  async function valuesAtNextLaunch() {
    await world.closeAll();
    mend();
    const { preferences } = world.openTab('u1');
    return [a, b, x, y].map((each) => preferences.get(each));
  }

  beforeEach(() => {
    world = new PreferencesWorld();
    world.online$.next(false);
  });
  afterEach(() => world.closeAll());

  /** Reads fail in this way while writes work, which is what could erase a record. */
  const faults = {
    throws: () => {
      throw new Error('No access');
    },
    rejects: () => Promise.reject(new Error('No access')),
    hangs: () => new Promise<never>(() => undefined),
  };
  for (const [name, fault] of Object.entries(faults)) {
    describe(`whose read ${name}`, () => {
      async function writeBlind() {
        await leaveValues();
        const read = spyOn(world.storage, 'getItem').and.callFake(fault);
        const tab = world.openTab('u1');
        tab.preferences.set(b, 'new');
        await tick(MINUTE);
        tab.preferences.set(y, 'new');
        await tick(MINUTE);
        return { ...tab, recover: () => read.and.callThrough() };
      }

      it('erase nothing, at a write or a sign-out, and stop trying', async () => {
        const { preferences, config, events, recover } = await writeBlind();
        expect([preferences.get(b), preferences.get(y)]).toEqual(['new', 'new']);
        void config.setContext({ id: 'u2' });
        await tick(24 * HOUR);
        expect(events.filter(({ type }) => type === 'storage-issue').length).toBe(1);
        expect(world.clock.pendingTimers).toBe(0);
        recover();
        expect(await valuesAtNextLaunch()).toEqual(['old', '', 'old', '']);
      });

      it('keep the old and the new once it works again', async () => {
        const { preferences, recover } = await writeBlind();
        recover();
        await tick(HOUR);
        expect([preferences.get(x), preferences.status().pendingWrites]).toEqual(['old', 2]);
        expect(await valuesAtNextLaunch()).toEqual(['old', 'new', 'old', 'new']);
      });
    });
  }

  it("do not erase another tab's write when a later read fails", async () => {
    world.storage.latency = 10;
    const [first, second] = [world.openTab('u1'), world.openTab('u1')];
    await tick(100);
    first.preferences.set(x, 'first');
    await tick(100);
    world.storage.failReads = true;
    second.preferences.set(y, 'second');
    await tick(100);
    mend();
    await tick(MINUTE);
    expect(await valuesAtNextLaunch()).toEqual(['', '', 'first', 'second']);
  });

  it('erase nothing when the app ends before storage has answered', async () => {
    await leaveValues();
    world.storage.latency = 100;
    const { preferences, close } = world.openTab('u1');
    preferences.set(y, 'new');
    close();
    await tick(1000);
    expect(await valuesAtNextLaunch()).toEqual(['old', '', 'old', '']);
  });

  it("let another tab's later write stand over one made while storage was unreadable", async () => {
    world.storage.failReads = true;
    const [first, second] = [1, 2].map(() => world.openTab('u1', { isLinked: true }).preferences);
    first.set(x, 'earlier');
    await world.advance(10);
    mend();
    second.set(x, 'later');
    await world.advance(MINUTE, MINUTE);
    expect([first.get(x), second.get(x)]).toEqual(['later', 'later']);
  });

  for (const fault of ['failReads', 'failWrites', 'no storage'] as const) {
    it(`keep queued writes for their owner over a user switch, with ${fault}`, async () => {
      if (fault !== 'no storage') world.storage[fault] = true;
      const { preferences, config } = world.openTab('u1', {
        config: fault === 'no storage' ? { storage: undefined } : {},
      });
      preferences.set(a, 'mine');
      void config.setContext({ id: 'u2' });
      world.online$.next(true);
      await tick(MINUTE);
      expect([preferences.get(a), world.server.saves]).toEqual(['', []]);
      void config.setContext({ id: 'u1' });
      await tick();
      expect([preferences.get(a), world.server.saves]).toEqual(['mine', ['u1 a="mine"']]);
    });
  }
});
