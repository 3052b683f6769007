import { computed, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { booleanKey, enumKey, integerKey, jsonKey, stringKey } from 'ngx-liveconfig';
import { preference, Preferences } from 'ngx-liveconfig/preferences';
import { BehaviorSubject } from 'rxjs';
import * as z from 'zod/mini';
import { FakeStorage } from '../test-support/fake-storage';
import { PreferencesWorld } from '../test-support/preferences-world';
import { collect, HOUR, MINUTE } from '../test-support/world';
import fixture from './format-1.fixture.json';

describe('Preferences', () => {
  const remote = { scope: 'remote' } as const;
  const theme = preference(enumKey('theme', ['light', 'dark', 'sepia'], 'light'), remote);
  const size = preference(integerKey('size', 20, { max: 100 }), {
    ...remote,
    defaultFrom: integerKey('page_size'),
  });
  const dense = preference(booleanKey('dense', false));
  const table = preference(
    jsonKey('table', z.object({ hidden: z.array(z.string()) }), { hidden: [] }),
  );
  const draft = preference(stringKey('draft', ''), { scope: 'volatile' });
  let world: PreferencesWorld;
  let tab: ReturnType<PreferencesWorld['openTab']>;
  let preferences: Preferences;
  const tick = (by = 0) => world.clock.advance(by);

  async function launch(...setup: Parameters<PreferencesWorld['openTab']>) {
    tab?.close();
    ({ preferences } = tab = world.openTab(...setup));
    await tick();
  }

  beforeEach(() => (world = new PreferencesWorld()));
  afterEach(() => world.closeAll());

  describe('on the device', () => {
    it('sets, updates and resets, and tells only of real changes', async () => {
      await launch('u1');
      const [seen, signal] = [collect(preferences.select(table)), preferences.signal(table)];
      preferences.update(table, ({ hidden }) => void hidden.push('price'));
      preferences.set(table, { hidden: ['price'] });
      preferences.set(dense, true);
      expect([signal(), Object.isFrozen(signal().hidden)]).toEqual([{ hidden: ['price'] }, true]);
      preferences.reset(table);
      expect(seen).toEqual([{ hidden: [] }, { hidden: ['price'] }, { hidden: [] }]);
    });

    it('keeps local values for the first read after a reload, and volatile ones nowhere', async () => {
      await launch('u1');
      preferences.set(dense, true);
      preferences.set(draft, 'secret');
      expect(preferences.get(draft)).toBe('secret');
      const next = world.openTab('u1').preferences;
      await tick();
      expect([
        next.get(dense),
        next.get(draft),
        world.storage.text.includes('secret'),
        world.server.saves,
      ]).toEqual([true, '', false, []]);
    });

    it('follows a config key until the user chooses, and again after a reset', async () => {
      await launch('u1');
      const signal = preferences.signal(size);
      expect([signal(), preferences.details(size).source]).toEqual([20, 'default']);
      world.backend.values = { page_size: 50 };
      await tab.config.fetch();
      expect([signal(), preferences.details(size).source]).toEqual([50, 'config']);
      preferences.set(size, 0);
      expect([signal(), preferences.details(size).source]).toEqual([0, 'user']);
      preferences.reset(size);
      await tick();
      expect([signal(), world.server.saves]).toEqual([50, ['u1 size=null']]);
    });

    it('tells a computed when only the source of a value changes', async () => {
      await launch('u1');
      const source = computed(() => preferences.details(dense).source);
      expect(source()).toBe('default');
      preferences.set(dense, false);
      expect(source()).toBe('user');
    });

    it('passes over a default from the config that its own key refuses', async () => {
      await launch('u1');
      world.backend.values = { page_size: 500 };
      await tab.config.fetch();
      expect([preferences.get(size), preferences.details(size).issue?.code]).toEqual([
        20,
        'invalid-value',
      ]);
      await tick();
      expect(tab.events.filter(({ type }) => type === 'key-issue').length).toBe(1);
    });

    it('refuses a write that does not fit', async () => {
      await launch('u1');
      expect(() => preferences.set(size, 101)).toThrowError(/at most 100/);
      expect(() =>
        preferences.update(table, ({ hidden }) => void hidden.push(1 as never)),
      ).toThrowError(/hidden.0/);
      expect([preferences.get(size), preferences.status().pendingWrites]).toEqual([20, 0]);
    });

    it('gives the default and an issue for a stored value that no longer fits, and keeps it', async () => {
      await launch('u1');
      preferences.set(table, { hidden: ['a'] });
      await launch('u1');
      const changed = preference(booleanKey('table', true));
      expect([preferences.get(changed), preferences.details(changed).issue?.code]).toEqual([
        true,
        'invalid-value',
      ]);
      preferences.set(dense, true);
      await tick();
      expect(tab.events.filter(({ type }) => type === 'key-issue').length).toBe(1);
      await launch('u1');
      expect(preferences.get(table)).toEqual({ hidden: ['a'] });
    });

    it('lets a write made before slow storage answers win, even after the clock was set back', async () => {
      await launch('u1');
      preferences.set(dense, true);
      preferences.set(table, { hidden: ['a'] });
      world.clock.jump(-HOUR);
      world.storage.latency = 100;
      await launch('u1');
      preferences.set(dense, false);
      await tick(1000);
      world.storage.latency = undefined;
      await launch('u1');
      expect([
        preferences.get(dense),
        preferences.details(dense).source,
        preferences.get(table),
      ]).toEqual([false, 'user', { hidden: ['a'] }]);
    });

    it('works from memory when storage is full or holds garbage', async () => {
      world.storage.items.set(
        fixture[0].name,
        JSON.stringify({ ...fixture[0], data: { writes: { dense: 7 } } }),
      );
      world.storage.failWrites = true;
      await launch('u1');
      preferences.set(dense, true);
      preferences.set(theme, 'dark');
      await tick();
      expect([preferences.get(dense), world.server.users.get('u1')]).toEqual([
        true,
        { theme: 'dark' },
      ]);
    });

    for (const damage of [{ stamp: 1e308 }, { device: {} }]) {
      it(`starts afresh from a stored write with ${JSON.stringify(damage)}`, async () => {
        const writes = { dense: { value: true, stamp: 1, device: 'd', ...damage } };
        world.storage.items.set(
          fixture[0].name,
          JSON.stringify({ ...fixture[0], data: { writes } }),
        );
        await launch('u1');
        expect(preferences.get(dense)).toBe(false);
      });
    }

    it('opens the records of format 1, and sends what they have queued', async () => {
      for (const record of fixture) world.storage.items.set(record.name, JSON.stringify(record));
      world.server.fate = (request) => ({ status: request.endsWith('load') ? 500 : undefined });
      await launch('u1');
      expect([
        preferences.get(dense),
        preferences.get(size),
        preferences.get(theme),
        world.server.saves,
      ]).toEqual([true, 40, 'dark', ['u1 theme="dark"']]);
      await launch(undefined);
      expect(preferences.get(theme)).toBe('sepia');
    });

    it('keeps to the stored pauses of format 1', async () => {
      for (const [job, length] of [
        ['load', MINUTE],
        ['save', HOUR],
      ]) {
        const name = `liveconfig:app:default:preferences-${job}`;
        const data = { stale: false, pause: [world.clock.now(), length] };
        world.storage.items.set(name, JSON.stringify({ format: 1, name, revision: 1, data }));
      }
      await launch('u1');
      preferences.set(size, 5);
      await tick(MINUTE - 1);
      expect(world.server.requests).toEqual([]);
      await tick(1);
      expect(world.server.requests).toEqual(['u1 load']);
      await tick(HOUR);
      expect(world.server.saves).toEqual(['u1 size=5']);
    });
  });

  describe('with a backend', () => {
    it('applies offline writes at once, keeps them over a reload, and sends the latest of each in order', async () => {
      world.online$.next(false);
      await launch('u1');
      preferences.set(theme, 'sepia');
      preferences.set(size, 5);
      preferences.set(theme, 'dark');
      await launch('u1');
      const states = collect(preferences.status$);
      expect([preferences.get(theme), world.server.requests]).toEqual(['dark', []]);
      world.online$.next(true);
      await tick();
      expect(world.server.saves).toEqual(['u1 size=5', 'u1 theme="dark"']);
      expect([
        ...new Set(states.map(({ sync, pendingWrites }) => `${sync} ${pendingWrites}`)),
      ]).toEqual(['offline 2', 'saving 2', 'saving 1', 'synced 0']);
    });

    it('is not undone by a slower load, but takes a later change from another device', async () => {
      world.server.users.set('u1', { theme: 'sepia', size: 7 });
      world.server.fate = (request) => ({ back: request.endsWith('load') ? 5000 : 0 });
      await launch('u1');
      const seen = collect(preferences.select(theme));
      preferences.set(theme, 'dark');
      await tick(5000);
      expect([seen, preferences.get(size), preferences.status().load]).toEqual([
        ['light', 'dark'],
        7,
        'success',
      ]);
      world.server.users.set('u1', { theme: 'sepia' });
      await Promise.all([preferences.reload(), tick(5000)]);
      expect([preferences.get(theme), preferences.get(size)]).toEqual(['sepia', 20]);
    });

    it('retries with backoff up to the limit, keeps the write, and goes on at reload()', async () => {
      await launch('u1', { maxAttempts: 3, config: { random: () => 0 } });
      world.server.fate = () => ({ status: 503 });
      preferences.set(theme, 'dark');
      await tick(5999);
      preferences.set(size, 5);
      await tick();
      expect([world.server.saves.length, preferences.status().sync]).toEqual([1, 'retrying']);
      await tick(HOUR);
      expect(preferences.status()).toEqual(
        jasmine.objectContaining({ sync: 'failed', saveFailures: 3, pendingWrites: 2 }),
      );
      expect([world.server.saves.length, preferences.status().lastError?.status]).toEqual([3, 503]);
      world.server.fate = () => ({});
      await preferences.reload();
      await tick();
      expect([
        world.server.users.get('u1'),
        preferences.status().sync,
        preferences.status().lastError,
      ]).toEqual([{ theme: 'dark', size: 5 }, 'synced', undefined]);
    });

    it('counts failed loads, times out, and honours Retry-After', async () => {
      world.server.fate = () => ({ there: MINUTE });
      await launch('u1', { timeout: 100 });
      await tick(100);
      expect(preferences.status()).toEqual(
        jasmine.objectContaining({ load: 'failed', loadFailures: 1 }),
      );
      world.server.fate = () => ({ status: 429, retryAfter: HOUR });
      expect((await preferences.reload()).error?.status).toBe(429);
      world.server.fate = () => ({});
      expect((await preferences.reload()).outcome).toBe('throttled');
      await tick(HOUR);
      expect([
        world.server.requests.length,
        preferences.status().load,
        preferences.status().loadFailures,
      ]).toEqual([3, 'success', 0]);
    });

    it("waits for the app's own connectivity check", async () => {
      const online$ = new BehaviorSubject(false);
      await launch('u1', { online$ });
      preferences.set(theme, 'dark');
      await tick(HOUR);
      expect(world.server.requests).toEqual([]);
      online$.next(true);
      await tick();
      expect(world.server.users.get('u1')).toEqual({ theme: 'dark' });
    });

    it('takes back a write that the backend refuses, says so, and sends the next', async () => {
      await launch('u1');
      preferences.set(theme, 'dark');
      await tick();
      world.server.fate = (request) => ({ status: request.includes('sepia') ? 422 : undefined });
      preferences.set(theme, 'sepia');
      preferences.set(size, 5);
      await tick();
      expect([
        preferences.get(theme),
        world.server.users.get('u1'),
        preferences.status().sync,
      ]).toEqual(['dark', { theme: 'dark', size: 5 }, 'synced']);
      expect(preferences.status().lastError?.message).toContain('refused the preference "theme"');
    });

    it("keeps one user's values and queued writes from the next, and sends them on their return", async () => {
      world.server.users.set('u2', { size: 2 });
      await launch('u1');
      world.server.fate = (request) => ({ status: request.startsWith('u1') ? 503 : undefined });
      preferences.set(theme, 'dark');
      preferences.set(draft, 'secret');
      await tick();
      const signal = preferences.signal(theme);
      expect(signal()).toBe('dark');
      void tab.config.setContext({ id: 'u2' });
      expect([signal(), preferences.get(draft), preferences.status().pendingWrites]).toEqual([
        'light',
        '',
        0,
      ]);
      await tick(HOUR);
      expect([preferences.get(size), world.server.saves]).toEqual([2, ['u1 theme="dark"']]);
      world.server.fate = () => ({});
      await tab.config.setContext({ id: 'u1' });
      await tick();
      expect([signal(), [...world.server.users]]).toEqual([
        'dark',
        [
          ['u2', { size: 2 }],
          ['u1', { theme: 'dark' }],
        ],
      ]);
      expect(world.storage.text).not.toContain('u2');
    });

    it('drops an answer that comes for the last user', async () => {
      world.server.users.set('u1', { theme: 'dark' });
      world.server.fate = (request) => ({ back: request.startsWith('u1') ? 500 : 0 });
      await launch('u1');
      await tab.config.setContext({ id: 'u2' });
      await tick(500);
      expect([preferences.get(theme), world.storage.text.includes('dark')]).toEqual([
        'light',
        false,
      ]);
    });

    it("keeps a visitor's choices on the device, and out of any account", async () => {
      await launch(undefined);
      preferences.set(theme, 'dark');
      await launch(undefined);
      expect([preferences.get(theme), (await preferences.reload()).outcome]).toEqual([
        'dark',
        'throttled',
      ]);
      await tab.config.setContext({ id: 'u1' });
      await tick();
      expect([preferences.get(theme), world.server.requests]).toEqual(['light', ['u1 load']]);
    });

    it('leaves no timer behind, and makes no request on a server', async () => {
      world.server.fate = () => ({ status: 500 });
      await launch('u1');
      preferences.set(theme, 'dark');
      await tick();
      await launch('u2', { providers: [{ provide: PLATFORM_ID, useValue: 'server' }] });
      expect([
        preferences.get(theme),
        world.server.requests.length,
        world.clock.pendingTimers,
      ]).toEqual(['light', 2, 0]);
    });
  });

  describe('in several tabs', () => {
    it('keeps them in step, and sends each write once', async () => {
      const tabs = [1, 2, 3].map(() => world.openTab('u1', { isLinked: true }).preferences);
      await world.advance();
      tabs[0].set(theme, 'dark');
      tabs[1].set(size, 5);
      tabs[2].set(dense, true);
      for (let round = 0; round < 4; round++) await world.advance();
      expect(
        tabs.map((each) =>
          [each.get(theme), each.get(size), each.get(dense), each.status().sync].join(),
        ),
      ).toEqual(Array(3).fill('dark,5,true,synced'));
      expect(world.server.saves).toEqual(['u1 theme="dark"', 'u1 size=5']);
    });

    it("loses no tab's write without channels, or when slow storage takes two at once", async () => {
      for (const latency of [undefined, 100]) {
        world.storage.items.clear();
        world.storage.latency = latency;
        const [a, b] = [1, 2].map(() => world.openTab(undefined, { isLinked: !!latency }));
        await world.advance(100);
        a.preferences.set(dense, true);
        b.preferences.set(table, { hidden: ['b'] });
        await world.advance(1000);
        world.storage.latency = undefined;
        await world.closeAll();
        await launch(undefined);
        expect([preferences.get(dense), preferences.get(table)]).toEqual([true, { hidden: ['b'] }]);
      }
    });

    it('tells a new tab what it knows, sends for a closed one, and tells another user nothing', async () => {
      const open = (id: string) =>
        world.openTab(id, { isLinked: true, config: { storage: new FakeStorage(world.clock) } });
      world.online$.next(false);
      const first = open('u1');
      first.preferences.set(theme, 'dark');
      const [same, other] = [open('u1'), open('u2')];
      await world.advance();
      first.close();
      world.online$.next(true);
      for (let round = 0; round < 3; round++) await world.advance();
      expect([
        same.preferences.get(theme),
        other.preferences.get(theme),
        world.server.saves,
      ]).toEqual(['dark', 'light', ['u1 theme="dark"']]);
    });
  });

  it('names a missing provider, backend or key, and a bad option', async () => {
    expect(() => TestBed.inject(Preferences)).toThrowError(/providePreferences/);
    expect(() => preference('theme' as never)).toThrowError(/a key made by/);
    expect(() => preference(dense.key, { scope: 'global' as never })).toThrowError(
      /local, remote or volatile/,
    );
    await launch('u1', { backend: undefined });
    expect(() => preferences.set(theme, 'dark')).toThrowError(/a backend/);
    expect(() => world.openTab('u1', { maxAttempts: 0 })).toThrowError(/maxAttempts/);
  });
});
