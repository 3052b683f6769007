import { booleanKey } from 'ngx-liveconfig';
import { preference } from 'ngx-liveconfig/preferences';
import { FakeStorage } from '../test-support/fake-storage';
import { PreferencesWorld } from '../test-support/preferences-world';

describe('Preferences in the back-forward cache', () => {
  const dense = preference(booleanKey('dense', false));
  const dark = preference(booleanKey('dark', false), { scope: 'remote' });
  let world: PreferencesWorld;

  const open = (id?: string, storage = world.storage) =>
    world.openTab(id, { isLinked: true, config: { storage } });

  beforeEach(() => (world = new PreferencesWorld()));
  afterEach(() => world.closeAll());

  for (const id of ['u1', undefined]) {
    it(`hears nothing there, and catches up on return, for ${id ?? 'a guest'}`, async () => {
      // With no storage in common, only the other tab can tell what was missed.
      const [away, other] = [open(id, new FakeStorage(world.clock)), open(id)];
      const shown = () => [away.preferences.get(dense), away.preferences.get(dark)];
      shown();
      await world.advance();
      away.page.transition('pagehide');
      other.preferences.set(dense, true);
      other.preferences.set(dark, true);
      await world.advance();
      expect(shown()).toEqual([false, false]);
      away.page.transition('pageshow');
      await world.advance();
      expect(shown()).toEqual([true, true]);
      other.preferences.set(dense, false);
      await world.advance();
      expect(shown()).toEqual([false, true]);
    });
  }

  it('finds in storage what a tab wrote that has closed since', async () => {
    const [away, other] = [open(), open()];
    away.page.transition('pagehide');
    other.preferences.set(dense, true);
    await world.advance();
    other.close();
    expect(away.preferences.get(dense)).toBeFalse();
    away.page.transition('pageshow');
    expect(away.preferences.get(dense)).toBeTrue();
  });

  it('tells other tabs of a write that the app makes as the page goes', async () => {
    const [away, other] = [open(), open()];
    await world.advance();
    away.page.transition('pagehide');
    away.preferences.set(dense, true);
    await world.advance();
    expect(other.preferences.get(dense)).toBeTrue();
  });

  it('opens no channel on return for an app that has ended', () => {
    const { page, close } = open('u1');
    const { length } = page.channels;
    page.transition('pagehide');
    close();
    page.transition('pageshow');
    expect(page.channels.length).toBe(length);
  });

  it('works where the browser refuses channels', async () => {
    const { page, config, preferences } = open();
    page.defaultView.BroadcastChannel = function () {
      throw new DOMException('', 'SecurityError');
    };
    await config.setContext({ id: 'u1' });
    preferences.set(dark, true);
    await world.advance();
    expect(world.server.saves).toEqual(['u1 dark=true']);
  });
});
