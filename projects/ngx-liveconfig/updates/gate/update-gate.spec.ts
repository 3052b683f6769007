import { Location } from '@angular/common';
import { inject, InjectionToken, PLATFORM_ID, RESPONSE_INIT, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { booleanKey } from 'ngx-liveconfig';
import { UpdateGate } from 'ngx-liveconfig/updates';
import { launchApp } from '../../test-support/angular-world';
import { GateWorld } from '../../test-support/gate-world';
import { collect, HOUR, MINUTE } from '../../test-support/world';

describe('UpdateGate', () => {
  const maintenance = { maintenance_message: 'Back soon' };
  const slow = { minimumFetchInterval: 12 * HOUR };
  const issues = () => world.eventsOf('key-issue').map(({ error }) => error.message);
  let world: GateWorld;
  beforeEach(() => (world = new GateWorld()));

  it('follows the policy at once under any activation policy, as a signal and an observable', async () => {
    const states = collect((await world.launchGate({}, { activation: 'manual' })).state$);
    await world.publishPolicy({ latest_version: '1.1' });
    await world.publishPolicy(JSON.stringify({ min_version: '1.1' }));
    await world.publishPolicy('');
    expect(states.map(({ kind, isBlocking }) => [kind, isBlocking])).toEqual([
      ['idle', false],
      ['optionalUpdate', false],
      ['forceUpdate', true],
      ['idle', false],
    ]);
    expect(world.gateEvents.map(({ type, state }) => `${type} ${state.surface}`)).toEqual([
      'shown optionalUpdate',
      'shown forceUpdate',
    ]);
  });

  it('reads the policy from a name of the choice of the app', async () => {
    world.backend.values = { gate: maintenance };
    await world.launchGate({ key: 'gate' });
    expect(world.state.message).toBe('Back soon');
  });

  it('maps flat values to the policy', async () => {
    const maintenance_mode = booleanKey('closed', false, { activation: 'immediate' });
    const fields = { maintenance_mode, maintenance_message: 'text', min_version: 'minVersion' };
    await world.launchGate({ fields }, { activation: 'manual', keys: [maintenance_mode] });
    const kinds = [];
    for (const values of [
      { text: 'Ready' },
      { text: 'Ready', closed: 'true' },
      { minVersion: '2' },
    ]) {
      await world.publish(values);
      kinds.push(world.state.kind);
    }
    expect([kinds, issues()]).toEqual([['upToDate', 'maintenance', 'forceUpdate'], []]);
  });

  it('reports a bad field once, and keeps the last policy when the whole is unreadable', async () => {
    await world.launchGate();
    await world.publishPolicy({ min_version: 'next', latest_version: '2' });
    await world.publishPolicy({ min_version: 'next', latest_version: '3' });
    expect(issues()).toEqual([jasmine.stringContaining('"min_version" cannot be "next"')]);
    await world.publishPolicy('{"min_version": "9"');
    expect([world.state.kind, issues().length]).toEqual(['optionalUpdate', 2]);
  });

  it('does not take a 503 or 504 of the config for maintenance', async () => {
    for (const status of [503, 504]) {
      world.backend.failWith(status);
      expect((await world.launchGate()).state().kind).toBe('idle');
    }
  });

  it('holds through an offline reload and a reload inside the interval', async () => {
    world.serve({ min_version: '2' });
    await world.launchGate({}, slow);
    world.backend.failWith(500);
    for (const isOnline of [false, true]) {
      world.online$.next(isOnline);
      const gate = await world.launchGate({}, slow);
      gate.dismiss();
      gate.snooze();
      gate.skipVersion();
      gate.later();
      document.dispatchEvent(new Event('visibilitychange'));
      await world.pass(MINUTE);
      expect(world.state.isBlocking).toBeTrue();
    }
  });

  it('lifts cached maintenance at once although no fetch is due', async () => {
    world.serve(maintenance);
    await world.launchGate({}, slow);
    world.serve({});
    await world.launchGate({}, slow);
    expect(world.state.kind).toBe('upToDate');
  });

  it('rechecks on its own timer while it blocks, but not offline or once it has lifted', async () => {
    world.serve(maintenance);
    await world.launchGate({ pollInterval: false }, { ...slow, random: () => 0.99 });
    await world.pass(MINUTE);
    world.online$.next(false);
    await world.pass(10 * MINUTE);
    expect(world.backend.requests.length).toBe(3);
    world.online$.next(true);
    world.serve({});
    await world.pass(30_000);
    expect(world.state.isBlocking).toBeFalse();
    await world.pass(HOUR);
    expect([world.backend.requests.length, world.clock.pendingTimers]).toEqual([4, 0]);
  });

  it('rechecks as often as recheckInterval says', async () => {
    world.serve(maintenance);
    await world.launchGate({ recheckInterval: 2000 }, { ...slow, random: () => 0.99 });
    await world.pass(10_000);
    expect(world.backend.requests.length).toBe(6);
  });

  it('announces, closes and opens on time without a fetch', async () => {
    const start = world.clock.now() + 2 * HOUR;
    world.serve({
      ...maintenance,
      maintenance_notice_start: start - HOUR,
      maintenance_start: start,
      maintenance_end: start + HOUR,
    });
    await world.launchGate();
    world.online$.next(false);
    const surfaces = [];
    for (const step of [HOUR - 1, 1, HOUR - 1, 1, HOUR - 1, 1]) {
      await world.pass(step);
      surfaces.push(world.state.surface);
    }
    expect(surfaces).toEqual([
      undefined,
      'maintenanceNotice',
      'maintenanceNotice',
      'maintenance',
      'maintenance',
      undefined,
    ]);
  });

  it('notices within a minute that a deadline passed while the device slept', async () => {
    world.serve({ latest_version: '2', force_update_after: world.clock.now() + 5 * HOUR });
    await world.launchGate();
    world.clock.jump(6 * HOUR);
    await world.pass(MINUTE);
    expect(world.state.kind).toBe('forceUpdate');
  });

  it('waits for an async version, from a function that injects', async () => {
    const VERSION = new InjectionToken<Promise<string>>('version');
    const useValue = new Promise<string>((resolve) =>
      world.clock.schedule(() => resolve('1.5'), 100),
    );
    world.serve({ min_version: '2' });
    await world.launchGate({ currentVersion: () => inject(VERSION) }, {}, [
      { provide: VERSION, useValue },
    ]);
    expect(world.state.kind).toBe('idle');
    await world.pass(100);
    expect([world.state.kind, world.state.currentVersion]).toEqual(['forceUpdate', '1.5']);
  });

  it('reports a version that is rejected or unreadable, and blocks nobody', async () => {
    world.serve({ min_version: '2' });
    for (const currentVersion of [() => Promise.reject(new Error('no plugin')), 'dev']) {
      await world.launchGate({ currentVersion });
      expect([world.state.kind, issues()]).toEqual([
        'idle',
        [jasmine.stringContaining('currentVersion')],
      ]);
    }
  });

  it('applies only in the given environments', async () => {
    world.serve(maintenance);
    await world.launchGate(
      { environments: ['production'] },
      { context: { environment: 'staging' } },
    );
    expect(world.state.kind).toBe('idle');
    await world.client.setContext({ environment: 'production' });
    expect(world.state.kind).toBe('maintenance');
  });

  it('takes platform and language from the context, unless the options give them', async () => {
    const language = signal('fr');
    world.serve({
      platforms: { ios: { maintenance_message: { de: 'Bald', fr: 'Bientôt', en: 'Soon' } } },
    });
    await world.launchGate({}, { context: { platform: 'ios', language: 'de' } });
    expect(world.state.message).toBe('Bald');
    await world.launchGate({ platform: 'ios', language });
    expect(world.state.message).toBe('Bientôt');
    language.set('en');
    expect(world.state.message).toBe('Soon');
  });

  it('stays open on the given routes only', async () => {
    world.serve(maintenance);
    await world.launchGate({ openRoutes: ['sign-in', /^\/status$/g] });
    const blocked = [
      '/sign-in?next=1',
      '/sign-in/help',
      '/status',
      '/status',
      '/sign-in-bonus',
      '/',
    ].map((path) => {
      TestBed.inject(Location).go(path);
      return world.state.isBlocking;
    });
    expect(blocked).toEqual([false, false, false, false, true, true]);
  });

  it('matches open routes on the path, without matrix parameters or outlets', async () => {
    world.serve(maintenance);
    await world.launchGate({ openRoutes: ['/legal/terms', /^\/account$/, '/über'] });
    const open = [
      '/legal;lang=de/terms',
      '/account;x=1',
      '/account(chat:open)',
      '/account/(chat:open)',
      '/legal/(terms//chat:open)',
      '/legal/(chat:open/(a//b:c)//terms;x=1)?next=(a)',
      '/%C3%BCber',
    ];
    const closed = [
      '/account;x=1/billing',
      '/account/(billing//chat:open)',
      '/account/(primary:billing)',
      '/cart(chat:legal/terms)',
      '/legal%2Fterms',
      '/%E0',
    ];
    const blocked = [...open, ...closed].filter((path) => {
      TestBed.inject(Location).go(path);
      return world.state.isBlocking;
    });
    expect(blocked).toEqual(closed);
  });

  it('lets staff past for as long as the predicate says so', async () => {
    const isStaff = signal(true);
    world.serve(maintenance);
    const states = collect((await world.launchGate({ bypass: isStaff })).state$);
    isStaff.set(false);
    await world.pass(0);
    expect(states.map(({ kind, isBlocking }) => [kind, isBlocking])).toEqual([
      ['maintenance', false],
      ['maintenance', true],
    ]);
  });

  it('stays closed when the predicate throws', async () => {
    world.serve(maintenance);
    await world.launchGate({ bypass: jasmine.createSpy().and.throwError('broken') });
    expect([world.state.isBlocking, issues().length]).toEqual([true, 1]);
  });

  it('checks now, past the interval', async () => {
    const gate = await world.launchGate({}, slow);
    world.serve({ latest_version: '2' });
    expect((await gate.checkNow()).kind).toBe('optionalUpdate');
  });

  it('applies a policy of the app until it is cleared or the remote one changes', async () => {
    world.serve({});
    const gate = await world.launchGate();
    expect(gate.applyPolicy(maintenance).kind).toBe('maintenance');
    expect(gate.applyPolicy(undefined).kind).toBe('upToDate');
    gate.applyPolicy(maintenance);
    await world.publishPolicy({});
    expect(world.state.kind).toBe('maintenance');
    await world.publishPolicy({ latest_version: '2' });
    expect(world.state.kind).toBe('optionalUpdate');
  });

  it('has a server answer 503 with Retry-After for a page in maintenance only', async () => {
    const answers = [];
    for (const [policy, openRoutes] of [
      [maintenance, []],
      [{ ...maintenance, maintenance_end: world.clock.now() + HOUR }, []],
      [maintenance, ['/']],
      [{ min_version: '2' }, []],
    ] as const) {
      const response = { status: 200, headers: new Headers() };
      world.serve(policy);
      await world.launchGate({ openRoutes }, {}, [
        { provide: PLATFORM_ID, useValue: 'server' },
        { provide: RESPONSE_INIT, useValue: response },
      ]);
      answers.push(`${response.status} ${response.headers.get('Retry-After')}`);
    }
    expect(answers).toEqual(['503 300', '503 3600', '200 null', '200 null']);
  });

  it('leaves no timer behind its injector', async () => {
    world.serve({ ...maintenance, maintenance_end: world.clock.now() + HOUR });
    await world.launchGate();
    TestBed.resetTestingModule();
    expect(world.clock.pendingTimers).toBe(0);
  });

  it('says what to add when the feature is missing', () => {
    launchApp(world);
    expect(() => TestBed.inject(UpdateGate)).toThrowError(/Add withUpdateGate/);
  });
});
