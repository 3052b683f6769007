import { TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import { booleanKey, dateKey, not, withTransferState } from 'ngx-liveconfig';
import { combineSources, ConfigOptions } from 'ngx-liveconfig/core';
import {
  UpdateGate,
  updateGateGuard,
  UpdateGateOptions,
  withUpdateGate,
} from 'ngx-liveconfig/updates';
import { FakeBackend } from '../../test-support/fake-backend';
import { GateWorld } from '../../test-support/gate-world';
import { openPage, render } from '../../test-support/server-world';
import { collect, HOUR, MINUTE } from '../../test-support/world';

const forced = { min_version: '2' };
const maintenance = { maintenance_message: 'Back soon' };

describe('only a policy opens the gate', () => {
  let world: GateWorld;
  beforeEach(() => {
    world = new GateWorld();
    world.backend.perContext = true;
    world.serve(forced);
  });

  async function launchGuarded(
    gate?: Partial<UpdateGateOptions>,
    options?: Partial<ConfigOptions>,
  ) {
    await world.launchGate(gate, options, [
      provideRouter([{ path: 'cart', canActivate: [updateGateGuard], children: [] }]),
    ]);
    const results: boolean[] = [];
    void TestBed.inject(Router)
      .navigateByUrl('/cart')
      .then((result) => results.push(result));
    await world.pass(0);
    return results;
  }

  for (const latency of [undefined, 50]) {
    it(`holds through sign-in, sign-out and reload while the backend is down, with ${latency ? 'slow' : 'synchronous'} storage`, async () => {
      world.storage.latency = latency;
      await world.launchGate();
      await world.pass(1000);
      const states = collect(world.gate.state$);
      world.backend.failWith(503);
      for (const context of [{ id: 'a' }, {}, { id: 'b' }]) {
        await world.client.setContext(context);
        await world.pass(5000);
      }
      expect(states.map(({ kind }) => kind)).toEqual(['forceUpdate']);
      await world.launchGate({}, { context: { id: 'c' } });
      await world.pass(1000);
      expect(world.state.kind).toBe('forceUpdate');

      world.backend.error = undefined;
      world.backend.values = {};
      await world.pass(MINUTE);
      expect(world.state.kind).toBe('idle');
      world.backend.failWith(503);
      await world.launchGate({}, { context: { id: 'd' } });
      await world.pass(1000);
      expect(world.state.kind).toBe('idle');
    });
  }

  it('holds after clearCache and a reload', async () => {
    await world.launchGate();
    await world.client.clearCache!();
    world.backend.failWith(503);
    await world.launchGate();
    expect(world.state.kind).toBe('forceUpdate');
  });

  it('holds at a sign-in without any storage', async () => {
    await world.launchGate({}, { storage: undefined });
    world.backend.failWith(503);
    await world.client.setContext({ id: 'a' });
    expect(world.state.kind).toBe('forceUpdate');
  });

  it('holds at a sign-in that leaves out the environment and the platform', async () => {
    world.serve({ platforms: { ios: forced } });
    const context = { environment: 'production', platform: 'ios' };
    await world.launchGate({ environments: ['production'] }, { context });
    const states = collect(world.gate.state$);
    await world.client.setContext({ id: 'a' });
    expect(states.map(({ kind }) => kind)).toEqual(['forceUpdate']);
  });

  for (const isCombined of [false, true]) {
    it(`keeps the app's own policy at a sign-in${isCombined ? ', with several sources' : ''}`, async () => {
      world.serve({ min_version: '1' });
      const shared = new FakeBackend(world.clock);
      const source = isCombined ? combineSources({ user: world.backend, shared }) : world.backend;
      await world.launchGate({}, { source });
      world.gate.applyPolicy(forced);
      const states = collect(world.gate.state$);
      await world.client.setContext({ id: 'a' });
      expect(states.map(({ kind }) => kind)).toEqual(['forceUpdate']);
      await world.publishPolicy({});
      expect(world.state.kind).toBe('upToDate');
    });
  }

  it("holds a policy that only a server's page has brought", async () => {
    const page = await render(world, { options: { context: { id: 'a' } } });
    world.backend.failWith(503);
    const features = [withTransferState(), withUpdateGate({ currentVersion: '1' })];
    const { config, hydrate } = openPage(world, page, { features });
    const states = collect(TestBed.inject(UpdateGate).state$);
    await hydrate();
    await config.setContext({ id: 'b' });
    expect(states.map(({ kind }) => kind)).toEqual(['forceUpdate']);
    await world.launchGate();
    expect(world.state.kind).toBe('forceUpdate');
    world.backend.error = undefined;
    await world.publishPolicy({});
    expect(world.state.kind).toBe('upToDate');
  });

  it('holds past maxCacheAge, but not for an app that has been updated', async () => {
    await world.launchGate();
    world.backend.failWith(503);
    world.clock.jump(2 * HOUR);
    await world.launchGate({}, { maxCacheAge: HOUR });
    expect(world.state.kind).toBe('forceUpdate');
    await world.launchGate({ currentVersion: '2' }, { maxCacheAge: HOUR });
    expect(world.state.isBlocking).toBeFalse();
  });

  it('gives way to an answer after the clock was set back', async () => {
    await world.launchGate();
    world.clock.jump(-HOUR);
    await world.publishPolicy({});
    expect(world.state.kind).toBe('upToDate');
  });

  it('holds when the policy for the new user is unreadable', async () => {
    await world.launchGate();
    world.serve('{"min_version');
    await world.client.setContext({ id: 'a' });
    expect(world.state.kind).toBe('forceUpdate');
  });

  it('keeps to a planned window after a sign-in, and keeps no mere offer', async () => {
    const start = world.clock.now() + HOUR;
    world.serve({ ...maintenance, maintenance_start: start, maintenance_end: start + HOUR });
    await world.launchGate();
    world.backend.failWith(503);
    await world.client.setContext({ id: 'a' });
    const kinds = [];
    for (const step of [0, HOUR, HOUR]) {
      await world.pass(step);
      kinds.push(world.state.kind);
    }
    expect(kinds).toEqual(['idle', 'maintenance', 'idle']);

    world.backend.error = undefined;
    await world.publishPolicy({ latest_version: '2', patch_notes: 'For a only' });
    world.backend.failWith(503);
    await world.client.setContext({});
    expect([world.state.kind, world.storage.text.includes('For a')]).toEqual(['idle', false]);
  });

  it('holds until the one of several sources that closed it has answered', async () => {
    const shared = new FakeBackend(world.clock);
    shared.values = { update_policy: {} };
    await world.launchGate({}, { source: combineSources({ user: world.backend, shared }) });
    const states = collect(world.gate.state$);
    world.backend.failWith(503, 24 * HOUR);
    void world.client.setContext({ id: 'a' });
    await world.pass(MINUTE);
    expect(states.map(({ kind }) => kind)).toEqual(['forceUpdate']);
    world.backend.error = undefined;
    world.backend.values = {};
    await world.pass(5 * MINUTE);
    expect(world.state.kind).toBe('upToDate');
  });

  it("holds while the new user's answer waits for that of another source", async () => {
    const shared = new FakeBackend(world.clock);
    shared.latency = 500;
    await world.launchGate({}, { source: combineSources({ user: world.backend, shared }) });
    await world.pass(1000);
    const states = collect(world.gate.state$);
    void world.client.setContext({ id: 'a' });
    await world.pass(1000);
    expect(states.map(({ kind }) => kind)).toEqual(['forceUpdate']);
  });

  it('holds when another source answers before slow storage does', async () => {
    const source = combineSources({ user: world.backend, shared: new FakeBackend(world.clock) });
    await world.launchGate({}, { source });
    await world.pass(1000);
    world.backend.failWith(503);
    world.storage.latency = 500;
    await world.launchGate({}, { source, context: { id: 'a' } });
    await world.pass(5000);
    expect(world.state.kind).toBe('forceUpdate');
  });

  it('never reaches another app, source or environment', async () => {
    await world.launchGate({}, { sourceId: 'shop' });
    world.backend.failWith(503);
    await world.client.setContext({ environment: 'staging' });
    const kinds = [world.state.kind];
    await world.client.setContext({ id: 'a' });
    kinds.push(world.state.kind);
    for (const other of [{ sourceId: 'admin' }, { sourceId: 'shop', context: { appId: 'x' } }]) {
      await world.launchGate({}, other);
      kinds.push(world.state.kind);
    }
    expect(kinds).toEqual(['idle', 'forceUpdate', 'idle', 'idle']);
  });

  it('opens a record of format 1, and has a guard wait for it', async () => {
    const name = 'liveconfig:app:default:gate';
    world.storage.items.set(
      name,
      `{"format":1,"name":"${name}","revision":2,"data":{"policy":{"min_version":"2"},"at":1893452400000,"sources":[]}}`,
    );
    const getItem = world.storage.getItem.bind(world.storage);
    spyOn(world.storage, 'getItem').and.callFake((asked) => {
      world.storage.latency = asked === name ? 500 : 10;
      return getItem(asked);
    });
    world.backend.failWith(503);
    const results = await launchGuarded();
    await world.pass(499);
    expect(results).toEqual([]);
    await world.pass(1);
    expect(results).toEqual([false]);
  });

  it('has a guard wait for a version that is still being read', async () => {
    await world.launchGate();
    world.backend.failWith(503);
    const results = await launchGuarded({
      currentVersion: new Promise((resolve) => world.clock.schedule(() => resolve('1.0.0'), 500)),
    });
    expect(results).toEqual([]);
    await world.pass(500);
    expect(results).toEqual([false]);
  });

  it('lets a guard go on at readyTimeout if the version and storage never answer', async () => {
    world.storage.latency = Infinity;
    const results = await launchGuarded({ currentVersion: new Promise(() => undefined) });
    await world.pass(2999);
    expect(results).toEqual([]);
    await world.pass(1);
    expect([results, world.eventsOf('key-issue').map(({ error }) => error.message)]).toEqual([
      [true],
      [jasmine.stringContaining('currentVersion')],
    ]);
  });
});

describe('no slip locks users out for good', () => {
  let world: GateWorld;
  beforeEach(() => (world = new GateWorld()));
  const issues = () => world.eventsOf('key-issue').map(({ error }) => error.message);

  for (const end of ['30.01.2030 11:00', 1896001200, '1896001200', 1896001200000000, {}]) {
    it(`stays open and reports an end of ${JSON.stringify(end)}`, async () => {
      world.serve({ ...maintenance, maintenance_end: end });
      await world.launchGate();
      expect([world.state.isBlocking, issues()]).toEqual([
        false,
        [jasmine.stringContaining('"maintenance_end"')],
      ]);
    });
  }

  it('stays open when a key of the app cannot read the end', async () => {
    world.backend.values = { closed: true, end: '30.01.2030 11:00' };
    await world.launchGate({
      fields: { maintenance_mode: 'closed', maintenance_end: dateKey('end') },
    });
    expect(world.state.isBlocking).toBeFalse();
  });

  it('stays open when a key of the app cannot read the start', async () => {
    world.backend.values = { closed: true, start: '30.01.2099' };
    await world.launchGate({
      fields: { maintenance_mode: 'closed', maintenance_start: dateKey('start') },
    });
    expect(world.state.isBlocking).toBeFalse();
  });

  it('names the right field for one that differs in case or separators', async () => {
    world.serve({ maintenanceMode: true, platforms: { web: { 'Min-Version': '2' } }, mine: 1 });
    await world.launchGate();
    expect([world.state.kind, issues()]).toEqual([
      'upToDate',
      [
        jasmine.stringMatching(/"maintenanceMode".*"maintenance_mode"/),
        jasmine.stringMatching(/"platforms.web.Min-Version".*"min_version"/),
      ],
    ]);
    await world.publishPolicy({ ...maintenance, maintenanceEnd: '2029-01-01' });
    expect(world.state.isBlocking).toBeFalse();
  });

  for (const reloads of [false, true]) {
    it(`rechecks within minutes whatever Retry-After said${reloads ? ' before a reload' : ''}`, async () => {
      world.serve(maintenance);
      await world.launchGate();
      world.backend.failWith(503, 24 * HOUR);
      await world.client.fetch();
      world.backend.error = undefined;
      world.serve({});
      if (reloads) await world.launchGate();
      await world.pass(MINUTE);
      expect(world.backend.requests.length).toBe(2);
      await world.pass(2 * MINUTE);
      expect(world.state.isBlocking).toBeFalse();
      expect((await world.client.fetch()).outcome).toBe('unchanged');
    });
  }

  it('decides anew when a clock that ran ahead is put right', async () => {
    const soon = world.clock.now() + HOUR;
    const seen = [];
    for (const policy of [
      { latest_version: '2', force_update_after: soon },
      { ...maintenance, maintenance_end: soon },
    ]) {
      world.serve(policy);
      world.clock.jump(24 * HOUR);
      await world.launchGate();
      const before = world.state.kind;
      world.clock.jump(-24 * HOUR);
      await world.pass(MINUTE);
      seen.push([before, world.state.kind]);
    }
    expect(seen).toEqual([
      ['forceUpdate', 'optionalUpdate'],
      ['upToDate', 'maintenance'],
    ]);
  });

  it('does not close at a sign-in for a stored policy that an answer has overtaken', async () => {
    world.backend.perContext = true;
    world.serve(maintenance);
    await world.launchGate();
    await world.pass(1000);
    world.serve({});
    world.storage.latency = 500;
    await world.launchGate({}, { context: { id: 'a' } });
    world.backend.failWith(503);
    await world.client.setContext({ id: 'b' });
    await world.pass(5000);
    expect(world.state.isBlocking).toBeFalse();
  });

  it('honours Retry-After while it does not block', async () => {
    world.backend.failWith(503, 24 * HOUR);
    await world.launchGate();
    await world.pass(HOUR);
    expect(world.backend.requests.length).toBe(1);
  });

  for (const [kind, maintenance_mode] of [
    ['a key', booleanKey('closed', false)],
    ['a derived key', not(booleanKey('open', true))],
  ] as const) {
    it(`follows ${kind} of the app under manual activation`, async () => {
      world.backend.values = { closed: true, open: false };
      await world.launchGate({ fields: { maintenance_mode } }, { activation: 'manual' });
      expect(world.state.isBlocking).toBeTrue();
      world.client.activate();
      await world.publish({ closed: false, open: true });
      expect([world.state.isBlocking, issues()]).toEqual([false, []]);
    });
  }
});
