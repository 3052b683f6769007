import { provideLocationMocks } from '@angular/common/testing';
import { TestBed } from '@angular/core/testing';
import {
  ConfigOverrides,
  ConfigPin,
  Experiments,
  RemoteConfig,
  RemoteConfigFeature,
  stringKey,
  withExperiments,
  withOverrides,
  withPinning,
} from 'ngx-liveconfig';
import { templateSource } from 'ngx-liveconfig/targeting';
import { UpdateGate, withUpdateGate } from 'ngx-liveconfig/updates';
import { FakeStorage } from '../../test-support/fake-storage';
import { TabWorld } from '../../test-support/tab-world';
import { experiment, parameter, template } from '../../test-support/templates';
import { HOUR, World } from '../../test-support/world';

for (const latency of [undefined, 50]) {
  describe(`records that tabs share, in ${latency ? 'asynchronous' : 'synchronous'} storage`, () => {
    let world: TabWorld;
    const rest = () => world.clock.advance(1000);

    beforeEach(() => {
      TestBed.configureTestingModule({ providers: [provideLocationMocks()] });
      world = new TabWorld();
      world.storage.latency = latency;
      world.backend.values = { update_policy: { latest_version: '2' } };
    });
    afterEach(() => world.closeAll());

    async function open(feature: RemoteConfigFeature, options = {}) {
      const tab = world.open([feature], { options });
      await rest();
      return tab;
    }
    const openGate = async () =>
      (await open(withUpdateGate({ currentVersion: '1' }))).injector.get(UpdateGate);
    const openOverrides = async () => (await open(withOverrides())).injector.get(ConfigOverrides);

    it('keeps the skip of one tab when another snoozes, and when that snooze ends', async () => {
      const [a, b] = [await openGate(), await openGate()];
      a.skipVersion();
      await rest();
      b.snooze(5000);
      await world.clock.advance(10_000);
      expect((await openGate()).state().surface).toBeUndefined();
    });

    it('keeps the policy that closed one tab when another has only an older answer', async () => {
      world.backend.perContext = true;
      const openAs = (id: string) =>
        open(withUpdateGate({ currentVersion: '1' }), { context: { id } });
      const older = await openAs('a');
      world.backend.values = { update_policy: { min_version: '2' } };
      await openAs('b');
      world.backend.failWith(503);
      await older.injector.get(RemoteConfig).fetch({ force: true });
      await openAs('a');
      expect((await openAs('c')).injector.get(UpdateGate).state().kind).toBe('forceUpdate');
    });

    it('keeps the longer snooze of one tab when that of another ends', async () => {
      const [a, b] = [await openGate(), await openGate()];
      a.snooze(5000);
      await rest();
      b.snooze(HOUR);
      await world.clock.advance(10_000);
      expect((await openGate()).state().surface).toBeUndefined();
    });

    it('keeps a skip through a launch whose first read fails', async () => {
      (await openGate()).skipVersion();
      await rest();
      world.storage.failReads = true;
      const gate = await openGate();
      world.storage.failReads = false;
      gate.clearSnooze();
      await rest();
      expect((await openGate()).state().surface).toBeUndefined();
    });

    for (const gap of [0, 40, 90]) {
      it(`keeps overrides that two tabs set ${gap} ms apart`, async () => {
        const [a, b] = [await openOverrides(), await openOverrides()];
        a.set('x', 1);
        await world.clock.advance(gap);
        b.set('y', 2);
        await rest();
        expect((await openOverrides()).values()).toEqual({ x: 1, y: 2 });
      });
    }

    it('does not bring back an override that another tab has cleared', async () => {
      const [a, b] = [await openOverrides(), await openOverrides()];
      for (const step of [() => a.set('x', 1), () => b.clearAll(), () => a.set('y', 2)]) {
        step();
        await rest();
      }
      expect((await openOverrides()).values()).toEqual({ y: 2 });
    });

    it('keeps the later of two edits whose writes land in the wrong order', async () => {
      const overrides = await openOverrides();
      const setItem = world.storage.setItem.bind(world.storage);
      const spy = spyOn(world.storage, 'setItem').and.callFake((name, text) => {
        spy.and.callThrough();
        return new Promise<void>((done) => world.clock.schedule(done, 500)).then(() =>
          setItem(name, text),
        );
      });
      overrides.set('x', 1);
      await world.clock.advance(100);
      overrides.set('x', 2);
      await world.clock.advance(2000);
      expect((await openOverrides()).values()).toEqual({ x: 2 });
    });

    it('has a first edit in a mirror at once, in case the page reloads', async () => {
      const ɵmirror = new FakeStorage(world.clock);
      const setItem = world.storage.setItem.bind(world.storage);
      Object.assign(world.storage, {
        ɵmirror,
        setItem: (name: string, text: string) => (ɵmirror.setItem(name, text), setItem(name, text)),
      });
      (await openOverrides()).set('x', 1);
      const next = world.open([withOverrides()]).injector.get(ConfigOverrides);
      expect(next.values()).toEqual({ x: 1 });
    });

    it('merges although a mirror holds nothing', async () => {
      Object.assign(world.storage, { ɵmirror: new FakeStorage(world.clock) });
      const [a, b] = [await openOverrides(), await openOverrides()];
      a.set('x', 1);
      await rest();
      b.set('y', 2);
      await rest();
      expect((await openOverrides()).values()).toEqual({ x: 1, y: 2 });
    });

    it('keeps the pin of one tab when that of another runs out', async () => {
      const [a, b] = [await open(withPinning()), await open(withPinning())];
      a.injector.get(ConfigPin).pin(5000);
      await rest();
      b.injector.get(ConfigPin).pin(HOUR);
      await world.clock.advance(10_000);
      expect((await open(withPinning())).config.status().pinned).toBeTrue();
    });

    describe('with experiments', () => {
      const split = (weights: Record<string, number>) =>
        template(
          { all: 'true' },
          {
            text: parameter('none', { all: experiment('one', { a: 'A', b: 'B' }, { weights }) }),
            other: parameter('none', { all: experiment('two', { a: 'A', b: 'B' }) }),
          },
        );
      const openAs = (id: string) =>
        open(withExperiments({ onExposure: () => undefined }), {
          source: templateSource(world.backend),
          context: { id },
        });

      it('keeps the refusals of both tabs', async () => {
        world.backend.values = split({});
        const [a, b] = [await openAs('u1'), await openAs('u1')];
        a.injector.get(Experiments).decline('one');
        await rest();
        b.injector.get(Experiments).decline('two');
        await rest();
        const all = (await openAs('u1')).injector.get(Experiments).all();
        expect(all.map(({ state }) => state)).toEqual(['declined', 'declined']);
      });

      it('keeps the variant that another tab has given', async () => {
        world.backend.values = template({}, {});
        const [a, b] = [await openAs('u1'), await openAs('u2')];
        world.backend.values = split({ a: 0 });
        await a.config.fetch();
        await rest();
        world.backend.values = split({ b: 0 });
        await b.config.fetch();
        await rest();
        expect((await openAs('u1')).config.get(stringKey('text'))).toBe('B');
      });
    });
  });
}

describe('a shared record whose mirror is out of date and cannot be written', () => {
  it('is not read again and again', async () => {
    const world = new World();
    const source = templateSource(world.backend);
    const serve = (weights: Record<string, number>) =>
      (world.backend.values = template(
        { all: 'true' },
        { text: parameter('none', { all: experiment('test', { a: 'A', b: 'B' }, { weights }) }) },
      ));
    serve({ a: 1, b: 0 });
    await world.launch({ source });
    const copies = new Map(world.storage.items);
    await world.clock.advance(1000);
    for (const name of copies.keys())
      if (!name.includes('installation')) world.storage.items.delete(name);
    serve({ a: 0, b: 1 });
    await world.launch({ source });

    world.storage.latency = 5;
    const ɵmirror = {
      getItem: (name: string) => (name.includes('enrolments') ? copies.get(name) : null) ?? null,
      setItem: () => undefined,
      removeItem: () => undefined,
    };
    await world.launch({ source, storage: Object.assign(world.storage, { ɵmirror }) });
    await world.clock.advance(200);
    const getItem = spyOn(world.storage, 'getItem').and.callThrough();
    await world.clock.advance(200);
    expect(getItem.calls.count()).toBe(0);
  });
});
