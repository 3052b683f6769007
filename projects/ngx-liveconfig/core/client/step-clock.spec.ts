import { ApplicationRef, Injector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ConfigPin, holdActivation, withActivationWhenHidden, withPinning } from 'ngx-liveconfig';
import { booleanKey, ConfigOptions, KeyOptions, ReadableKey } from 'ngx-liveconfig/core';
import { rolloutKey } from 'ngx-liveconfig/targeting';
import { launchApp } from '../../test-support/angular-world';
import { openPage, startRender } from '../../test-support/server-world';
import { collect, current, HOUR, MINUTE, World } from '../../test-support/world';

const START = Date.UTC(2030, 0, 1);
const step = (after: number, percentage: unknown) => ({
  at: new Date(START + after).toISOString(),
  percentage,
});
const flag = (ramp: unknown) => ({ enabled: true, rollout_percentage: 1, ramp });
// This user stands at 44.55 for the name "seed", and so gets it with the second step.
const context = { id: 'user-1' };
const values = { seed: flag([step(HOUR, 10), step(2 * HOUR, 50), step(3 * HOUR, 100)]) };

for (const builder of [booleanKey, rolloutKey]) {
  describe(`a ramp, read by ${builder === rolloutKey ? 'rolloutKey' : 'booleanKey'}`, () => {
    const build = builder as (
      name: string,
      value: boolean,
      options?: KeyOptions,
    ) => ReadableKey<boolean>;
    const key = build('seed', false);
    const options: Partial<ConfigOptions> = { context, keys: [key] };
    const isOn = () => world.client.get(key);
    let world: World;
    beforeEach(() => {
      world = new World();
      world.backend.values = values;
    });

    it("turns on at the step's time, offline and with no request, and then needs no timer", async () => {
      await world.cache(values, options);
      world.online$.next(false);
      const client = await world.launch({ ...options, minimumFetchInterval: 9 * HOUR });
      const seen = collect(client.select(key));
      await world.clock.advance(2 * HOUR - 1);
      expect(seen).toEqual([false]);
      await world.clock.advance(1);
      expect(seen).toEqual([false, true]);
      expect(world.eventsOf('activated').at(-1)?.names).toEqual(['seed']);
      await world.clock.advance(HOUR);
      expect([seen, world.backend.requests, world.clock.pendingTimers]).toEqual([
        [false, true],
        [],
        0,
      ]);
    });

    it('gives the share of the time at the first read from the cache, also as text', async () => {
      await world.cache({ seed: JSON.stringify(values.seed) }, options);
      world.clock.jump(2 * HOUR);
      expect(world.create(options).get(key)).toBe(true);
    });

    it('takes the feature from nobody, in whatever order the steps are', async () => {
      const ramp = [step(3 * HOUR, 100), step(2 * HOUR, 5), step(HOUR, '30')];
      const client = world.create({ loadMode: 'local-only', defaults: { seed: flag(ramp) } });
      const shares: number[] = [];
      let before: number[] = [];
      for (let hour = 0; hour < 4; hour++) {
        const users = [...Array(2000).keys()].filter((user) => {
          void client.setContext({ id: `user-${user}` });
          return client.get(key);
        });
        expect(before.filter((user) => !users.includes(user))).toEqual([]);
        shares.push(Math.round((before = users).length / 200));
        await world.clock.advance(HOUR);
      }
      expect(shares).toEqual([0, 3, 3, 10]);
    });

    it('catches up within a minute of a sleep, and at once when the page is shown', async () => {
      for (const wake of [
        () => world.clock.advance(MINUTE),
        () => document.dispatchEvent(new Event('visibilitychange')),
      ]) {
        world = new World();
        world.backend.values = values;
        const seen = collect((await world.launch(options)).select(key));
        world.clock.jump(2 * HOUR);
        await wake();
        expect(seen).toEqual([false, true]);
        world.client.destroy();
      }
    });

    it('stays on when the clock goes back, also past a new snapshot', async () => {
      await world.launch(options);
      await world.clock.advance(2 * HOUR);
      world.clock.jump(-24 * HOUR);
      await world.publish({ ...values, other: 1 });
      await world.clock.advance(2 * MINUTE);
      expect(isOn()).toBe(true);
    });

    it('does not hurry a new ramp because the clock was once ahead', async () => {
      world.clock.jump(1000 * HOUR);
      await world.launch(options);
      world.clock.jump(-1000 * HOUR);
      await world.publish({ seed: flag([step(MINUTE, 100)]) });
      expect(isOn()).toBe(false);
    });

    it('stops when a number or "enabled": false replaces it', async () => {
      await world.launch(options);
      await world.clock.advance(2 * HOUR);
      for (const change of [{ ramp: null }, { enabled: false }, { enabled: false, ramp: 'bad' }]) {
        await world.publish(values);
        expect(isOn()).toBe(true);
        await world.publish({ seed: { ...values.seed, ...change } });
        expect(isOn()).toBe(false);
      }
    });

    it('waits for a step years ahead on real timers, and leaves the app stable', async () => {
      const timers = spyOn(globalThis, 'setTimeout').and.callThrough();
      const seed = flag([{ at: '2999-01-01T00:00+01:00', percentage: 100 }]);
      const config = launchApp(world, {
        options: { ...options, scheduler: undefined, loadMode: 'local-only', defaults: { seed } },
      });
      expect(config.signal(key)()).toBe(false);
      await config.ready;
      await TestBed.inject(ApplicationRef).whenStable();
      expect(Math.max(...timers.calls.allArgs().map(([, delay]) => delay ?? 0))).toBe(MINUTE);
    });

    for (const activation of ['manual', 'next-launch'] as const) {
      it(`waits for an activation or a launch under "${activation}"`, async () => {
        for (const isRelaunched of [false, true]) {
          world = new World();
          await world.cache(values, options);
          const client = await world.launch({ ...options, activation });
          expect(isOn()).toBe(false);
          await world.clock.advance(2 * HOUR);
          expect([isOn(), client.getFromLayer(key, 'fetched')]).toEqual([false, true]);
          expect(current(client.pendingKeys$)).toEqual(['seed']);
          if (isRelaunched) world.create({ ...options, activation });
          else expect(client.activate()).toEqual(['seed']);
          expect([isOn(), current(world.client.pendingKeys$)]).toEqual([true, []]);
        }
      });
    }

    it('passes the policy for an immediate key', async () => {
      const urgent = build('seed', false, { activation: 'immediate' });
      const client = await world.launch({ context, keys: [urgent], activation: 'manual' });
      const seen = collect(client.select(urgent));
      await world.clock.advance(2 * HOUR);
      expect(seen).toEqual([false, true]);
    });

    it('waits for the end of a hold', async () => {
      const signal = launchApp(world, { options }).signal(key);
      await world.clock.advance(0);
      const release = holdActivation({ injector: TestBed.inject(Injector) });
      await world.clock.advance(2 * HOUR);
      expect(signal()).toBe(false);
      release();
      await world.clock.advance(0);
      expect(signal()).toBe(true);
    });

    it('waits for the end of a pin, also across reloads', async () => {
      const launch = () => launchApp(world, { options, features: [withPinning()] });
      launch();
      await world.clock.advance(0);
      TestBed.inject(ConfigPin).pin(5 * HOUR);
      for (let reload = 0; reload < 2; reload++) {
        await world.clock.advance(2 * HOUR);
        expect([isOn(), launch().get(key)]).toEqual([false, false]);
      }
      await world.clock.advance(HOUR);
      expect(isOn()).toBe(true);
    });

    it('waits until the page is hidden, and not while it is', async () => {
      const hidden = spyOnProperty(document, 'hidden').and.returnValue(false);
      await world.cache(values, options);
      launchApp(world, { options, features: [withActivationWhenHidden()] }).get(key);
      await world.clock.advance(2 * HOUR);
      expect(isOn()).toBe(false);
      hidden.and.returnValue(true);
      document.dispatchEvent(new Event('visibilitychange'));
      expect(isOn()).toBe(true);
      await world.publish({ seed: flag([step(3 * HOUR, 100)]) });
      expect(isOn()).toBe(false);
      await world.clock.advance(HOUR);
      expect(isOn()).toBe(true);
    });

    for (const [server, browser, expected] of [
      [0, 2 * HOUR, [false, true]],
      [2 * HOUR, -2 * HOUR, [true]],
    ] as const) {
      it(`hydrates as the server rendered, with a clock that is ${browser > 0 ? 'ahead' : 'behind'}`, async () => {
        world.clock.jump(server);
        const render = startRender(world, { options });
        await world.clock.advance(0);
        const rendered = render.config.get(key);
        const json = render.finish();
        world.clock.jump(browser);
        const { config, hydrate } = openPage(world, json, { options });
        const seen = collect(config.select(key));
        await world.clock.advance(1000);
        expect(seen).toEqual([rendered]);
        await hydrate();
        expect(seen).toEqual([...expected]);
      });
    }

    for (const [raw, message] of [
      [flag({}), 'a list of steps in "ramp"'],
      [flag([null]), 'an "at" like'],
      [flag([{ at: 1893456000, percentage: 5 }]), 'an "at" like'],
      [flag([{ at: '2030-01-01T10:00', percentage: 5 }]), 'an "at" like'],
      [flag([{ at: '2030-02-30T10:00Z', percentage: 5 }]), 'an "at" like'],
      [flag([step(0, undefined)]), 'a "percentage" in each step'],
      [flag([step(HOUR, 101)]), 'at most 100 percent'],
      [{ enabled: true, ramp: [step(0, 5)] }, 'a percentage in "rollout_percentage"'],
    ] as const) {
      it(`keeps its last value for ${JSON.stringify(raw)}`, async () => {
        world.backend.values = { seed: true };
        const client = await world.launch(options);
        await world.publish({ seed: raw });
        const { value, issue } = client.details(key);
        expect([value, issue?.code]).toEqual([true, 'invalid-value']);
        expect(issue?.message).toContain(`expected ${message}`);
      });
    }
  });
}
