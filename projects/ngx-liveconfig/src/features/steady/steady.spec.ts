import { ChangeDetectionStrategy, Component, Injector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  booleanKey,
  ConfigPin,
  ConfigRollback,
  holdActivation,
  numberKey,
  RemoteConfigFeature,
  withActivationWhenHidden,
  withCrashGuard,
  withPinning,
  withRollback,
} from 'ngx-liveconfig';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { launchApp } from '../../../test-support/angular-world';
import { CONFIG_RECORD } from '../../../test-support/fake-storage';
import { collect, current, HOUR, MINUTE, World } from '../../../test-support/world';
import fixture from './format-1.fixture.json';

@Component({ template: '', changeDetection: ChangeDetectionStrategy.OnPush })
class Checkout {
  readonly release = holdActivation();
}

describe('steady ground', () => {
  const size = numberKey('size', 0);
  const kill = booleanKey('kill', false, { activation: 'immediate' });
  const value = () => world.client.get(size);
  const status = () => current(world.client.status$);
  let features: RemoteConfigFeature[];
  let world: World;

  async function launch(options?: Partial<ConfigOptions>) {
    const config = launchApp(world, { options: { keys: [size, kill], ...options }, features });
    const seen = collect(config.select(size));
    await world.clock.advance(world.storage.latency ? 1000 : 0);
    return seen;
  }

  beforeEach(() => {
    features = [];
    world = new World();
    world.backend.values = { size: 1 };
  });

  describe('holdActivation', () => {
    it('keeps all but immediate values still until the last hold ends', async () => {
      await launch();
      const [first, second] = [
        TestBed.createComponent(Checkout),
        TestBed.createComponent(Checkout),
      ];
      await world.publish({ size: 2, kill: true });
      expect([world.client.activate(), value(), world.client.get(kill), status().held]).toEqual([
        [],
        1,
        true,
        true,
      ]);
      first.componentInstance.release();
      first.destroy();
      await world.clock.advance(0);
      expect(value()).toBe(1);
      second.destroy();
      await world.clock.advance(0);
      expect([value(), status().held]).toEqual([2, false]);
    });

    it('activates nothing on release that the policy would not have', async () => {
      await launch({ activation: 'manual' });
      holdActivation({ injector: TestBed.inject(Injector) })();
      await world.clock.advance(0);
      expect(value()).toBe(0);
    });

    it("lets the first values in, and a new user's", async () => {
      world.backend.perContext = true;
      world.backend.latency = 100;
      await launch();
      TestBed.createComponent(Checkout);
      await world.clock.advance(100);
      expect(value()).toBe(1);
      world.backend.values = { size: 2 };
      void world.client.setContext({ id: 'b' });
      await world.clock.advance(100);
      expect(value()).toBe(2);
    });
  });

  it('activates when the page is next hidden, and while it is', async () => {
    const hidden = spyOnProperty(document, 'hidden').and.returnValue(false);
    features = [withActivationWhenHidden()];
    const seen = await launch();
    await world.publish({ size: 2 });
    expect(seen).toEqual([0, 1]);
    hidden.and.returnValue(true);
    document.dispatchEvent(new Event('visibilitychange'));
    await world.publish({ size: 3 });
    expect(seen).toEqual([0, 1, 2, 3]);
  });

  describe('a pin', () => {
    it('gives way to an older answer only after five minutes, if the cache was lost', async () => {
      let sequence = 2;
      const source = { fetch: async () => ({ values: { size: sequence }, sequence }) };
      features = [withPinning()];
      await launch({ source });
      TestBed.inject(ConfigPin).pin(MINUTE);
      world.storage.items.delete(CONFIG_RECORD);
      sequence = 1;
      await launch({ source });
      await world.clock.advance(4 * MINUTE);
      expect([value(), status().pinned]).toEqual([2, false]);
      await world.clock.advance(MINUTE);
      expect(value()).toBe(1);
    });

    it('stays with its environment on slow storage', async () => {
      features = [withPinning()];
      world.storage.latency = 20;
      await launch({ context: { environment: 'prod' } });
      for (const environment of ['dev', 'prod']) {
        TestBed.inject(ConfigPin).pin();
        await world.clock.advance(1000);
        world.backend.values = { size: 2 };
        void world.client.setContext({ environment });
        await world.clock.advance(1000);
      }
      expect([value(), status().pinned]).toEqual([1, true]);
    });

    const pins = () => TestBed.inject(ConfigPin);
    beforeEach(() => (features = [withPinning(), withRollback()]));

    for (const activation of ['immediate', 'next-launch'] as const) {
      it(`keeps the snapshot across reloads for 56 hours under the ${activation} policy, and says so`, async () => {
        await launch();
        pins().pin();
        const pinnedUntil = world.clock.now() + 56 * HOUR;
        await world.publish({ size: 2, kill: true });
        await world.clock.advance(55 * HOUR);
        expect(await launch({ activation })).toEqual([1]);
        expect(world.client.get(kill)).toBeTrue();
        expect(status()).toEqual(jasmine.objectContaining({ pinned: true, pinnedUntil }));
        await world.clock.advance(HOUR);
        expect([value(), status().pinned]).toEqual([2, false]);
      });
    }

    it('can be renewed and ended, and lapses while the app is closed', async () => {
      await launch();
      pins().pin(HOUR);
      await world.publish({ size: 2 });
      await world.clock.advance(HOUR - 1);
      pins().pin(HOUR);
      await world.clock.advance(HOUR - 1);
      expect(value()).toBe(1);
      pins().unpin();
      expect(value()).toBe(2);

      pins().pin(HOUR);
      await world.publish({ size: 3 });
      world.clock.jump(2 * HOUR);
      expect(await launch()).toEqual([3]);
    });

    it('ends when the clock is set back', async () => {
      await launch();
      pins().pin();
      await world.publish({ size: 2 });
      world.clock.jump(-1000 * HOUR);
      expect(await launch()).toEqual([2]);
    });

    it('holds when the network beats storage', async () => {
      await launch();
      pins().pin();
      world.backend.values = { size: 2 };
      world.storage.latency = 200;
      await launch();
      expect([value(), status().pinned]).toEqual([1, true]);
      pins().unpin();
      expect(value()).toBe(2);
    });

    it('moves with a rollback', async () => {
      await launch();
      await world.publish({ size: 2 });
      pins().pin();
      TestBed.inject(ConfigRollback).rollback();
      await world.publish({ size: 3 });
      expect([await launch(), status().pinned]).toEqual([[1], true]);
    });

    it('goes with its user, and so does the previous snapshot', async () => {
      world.backend.perContext = true;
      world.backend.values = { size: 71717 };
      await launch({ context: { id: 'a' } });
      await world.publish({ size: 72727 });
      pins().pin();
      world.backend.values = { size: 3 };
      await world.client.setContext({ id: 'b' });
      expect([value(), status().pinned, TestBed.inject(ConfigRollback).rollback()]).toEqual([
        3,
        false,
        false,
      ]);
      expect(world.storage.text).not.toMatch(/71717|72727/);
    });

    it('refuses a lifetime that is none', async () => {
      await launch();
      expect(() => pins().pin(Infinity)).toThrowError(/finite/);
    });
  });

  describe('rollback', () => {
    it('returns past an activation that changed nothing', async () => {
      features = [withRollback()];
      await launch({ activation: 'manual' });
      world.client.activate();
      world.client.pendingKeys$.subscribe((names) => {
        if (names.length) [0, 1].forEach(() => world.client.activate());
      });
      await world.publish({ size: 2 });
      expect([value(), TestBed.inject(ConfigRollback).rollback(), value()]).toEqual([2, true, 1]);
    });

    const rollbacks = () => TestBed.inject(ConfigRollback);
    beforeEach(() => (features = [withRollback()]));

    it('returns to the previous snapshot until the backend publishes something different', async () => {
      world.backend.version = '1';
      await launch();
      expect([rollbacks().canRollback(), rollbacks().rollback()]).toEqual([false, false]);
      world.backend.version = '2';
      await world.publish({ size: 2, kill: true });
      await launch();
      expect([
        rollbacks().rollback(),
        value(),
        world.client.get(kill),
        status().rolledBack,
      ]).toEqual([true, 1, true, true]);
      expect(world.eventsOf('rolled-back')).toEqual([
        { type: 'rolled-back', reason: 'manual', from: '2', to: '1' },
      ]);

      expect(await launch()).toEqual([1]);
      await world.publish({ size: 2, kill: false });
      expect([world.client.activate(), value(), world.client.get(kill)]).toEqual([[], 1, false]);
      await world.publish({ size: 3 });
      expect([value(), status().rolledBack]).toEqual([3, false]);
      await world.publish({ size: 2 });
      expect(value()).toBe(2);
    });

    it('undoes the activation at launch', async () => {
      await launch();
      world.backend.values = { size: 2 };
      await launch({ activation: 'next-launch' });
      expect(await launch({ activation: 'next-launch' })).toEqual([2]);
      rollbacks().rollback();
      expect(await launch({ activation: 'next-launch' })).toEqual([1]);
    });

    it('holds when the network beats storage', async () => {
      await launch();
      await world.publish({ size: 2 });
      rollbacks().rollback();
      world.storage.latency = 200;
      await launch();
      expect(value()).toBe(1);
    });

    it('tells why values go back when slow storage turns out to hold a rollback', async () => {
      await launch();
      await world.publish({ size: 2 });
      rollbacks().rollback();
      world.storage.latency = 200;
      expect(await launch()).toEqual([0, 2, 1]);
      expect(world.eventsOf('rolled-back').map(({ reason }) => reason)).toEqual(['manual']);
    });
  });

  it('opens the records of format 1', async () => {
    for (const record of fixture) world.storage.items.set(record.name, JSON.stringify(record));
    features = [withPinning(), withRollback()];
    world.backend.values = { size: 4 };
    await launch();
    expect([value(), status().rolledBack, status().pinnedUntil]).toEqual([
      3,
      true,
      world.clock.now() + HOUR,
    ]);
    TestBed.inject(ConfigRollback).rollback();
    expect([value(), world.eventsOf('storage-issue')]).toEqual([2, []]);
  });

  it('says which feature is missing', async () => {
    await launch();
    expect(() => TestBed.inject(ConfigPin)).toThrowError(/Add withPinning\(\)/);
    expect(() => TestBed.inject(ConfigRollback)).toThrowError(/Add withRollback\(\)/);
  });

  it('ignores a stored pin that would never end', async () => {
    features = [withPinning()];
    await launch();
    TestBed.inject(ConfigPin).pin(HOUR);
    world.storage.damage('pin', `"left":${HOUR}`, '"left":1e999');
    world.backend.values = { size: 2 };
    await launch();
    expect([value(), world.eventsOf('storage-issue').length]).toEqual([2, 1]);
  });

  it('starts although the marks of a stored trial are no times', async () => {
    features = [withCrashGuard()];
    await launch();
    TestBed.resetTestingModule();
    world.storage.damage('trial', /"marks":\[\d*\]/, '"marks":[{"toString":1}]');
    await launch();
    expect([value(), world.eventsOf('storage-issue').length]).toEqual([1, 1]);
  });
});
