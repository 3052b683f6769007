import { PLATFORM_ID } from '@angular/core';
import localforage from 'localforage';
import { numberKey } from 'ngx-liveconfig';
import { PersistenceOptions, withPersistence } from 'ngx-liveconfig/persistence';
import { launchApp } from '../test-support/angular-world';
import { CONFIG_RECORD } from '../test-support/fake-storage';
import { settle } from '../test-support/virtual-clock';
import { World } from '../test-support/world';

describe('withPersistence', () => {
  const size = numberKey('size', 20);
  const database = localforage.createInstance({ name: 'ngx-liveconfig', storeName: 'records' });
  const issues = () => world.eventsOf('storage-issue').map(({ error }) => error.code);
  const launch = (options?: PersistenceOptions) =>
    launchApp(world, { options: { storage: undefined }, features: [withPersistence(options)] });
  let world: World;

  async function visit(value: number, options?: PersistenceOptions) {
    world.backend.values = { size: value };
    world.backend.error = undefined;
    await launch(options).ready;
    while (!(await database.getItem<string>(CONFIG_RECORD))?.includes(`{"size":${value}}`))
      await settle();
    world.backend.failWith(500);
  }

  beforeEach(async () => {
    world = new World();
    world.backend.values = { size: 1 };
    localStorage.clear();
    await database.clear();
  });

  it('gives the cached value on the very first read after a reload', async () => {
    await visit(1);
    expect(database.driver()).toBe(localforage.INDEXEDDB);
    expect(launch().get(size)).toBe(1);
  });

  it('keeps a large record in IndexedDB only, and leaves no outdated copy', async () => {
    await visit(1);
    await visit(2, { mirrorLimit: 100 });
    expect(localStorage.getItem(CONFIG_RECORD)).toBeNull();
    const config = launch();
    expect([config.get(size), (await config.ready).origin, config.get(size)]).toEqual([
      20,
      'cached',
      2,
    ]);
  });

  for (const outdated of ['localStorage', 'IndexedDB']) {
    it(`lets the newer copy win over that in ${outdated}`, async () => {
      await visit(1);
      const old = localStorage.getItem(CONFIG_RECORD)!;
      await visit(2);
      await (outdated === 'IndexedDB' ? database : localStorage).setItem(CONFIG_RECORD, old);
      const config = launch();
      await config.ready;
      expect(config.get(size)).toBe(2);
    });
  }

  it('takes an instance of the app', async () => {
    const instance = localforage.createInstance({ name: 'own' });
    await instance.clear();
    await launch({ instance }).ready;
    await settle();
    expect(await instance.getItem(CONFIG_RECORD)).toContain('{"size":1}');
    expect(await database.getItem(CONFIG_RECORD)).toBeNull();
  });

  it('works from memory when IndexedDB cannot be opened and localStorage throws', async () => {
    const blocked = new DOMException('Blocked', 'SecurityError');
    spyOn(IDBFactory.prototype, 'open').and.throwError(blocked);
    spyOnProperty(window, 'localStorage').and.throwError(blocked);
    const config = launch({ instance: localforage.createInstance({ name: 'private' }) });
    await config.ready;
    await settle();
    expect([config.get(size), issues()]).toEqual([1, ['storage-failed']]);
  });

  it('uses IndexedDB when merely touching localStorage throws', async () => {
    spyOnProperty(window, 'localStorage').and.throwError(
      new DOMException('Blocked', 'SecurityError'),
    );
    await visit(1);
    const config = launch();
    await config.ready;
    expect([config.get(size), issues()]).toEqual([1, []]);
  });

  it('refuses to replace a storage option', () => {
    expect(() => launchApp(world, { features: [withPersistence()] })).toThrowError(
      /would replace the option "storage"/,
    );
  });

  it('gives up on a store that hangs, and still keeps the copy in localStorage', async () => {
    world.storage.latency = Infinity;
    const config = launchApp(world, {
      options: { storage: undefined, storageTimeout: 500 },
      features: [withPersistence({ instance: world.storage })],
    });
    await world.clock.advance(500);
    expect([(await config.ready).startupDuration, issues()]).toEqual([500, ['storage-failed']]);
    world.backend.failWith(500);
    expect(launch({ instance: world.storage }).get(size)).toBe(1);
  });

  it('keeps the values of a first visit that ends before the store has answered', async () => {
    world.storage.latency = Infinity;
    const config = launch({ instance: world.storage });
    await config.fetch();
    dispatchEvent(new Event('pagehide'));
    await settle();
    expect(issues()).toEqual([]);
    world.backend.failWith(500);
    expect(launch({ instance: world.storage }).get(size)).toBe(1);
  });

  for (const start of ['"format":2', ' "more": 0, "format": 2']) {
    it(`leaves a newer format alone that only the slow store has: ${start}`, async () => {
      await launch({ instance: world.storage }).ready;
      await settle();
      const newer = world.storage.items.get(CONFIG_RECORD)!.replace('"format":1', start);
      world.storage.items.set(CONFIG_RECORD, newer);
      world.storage.latency = 500;
      world.backend.values = { size: 2 };
      const config = launch({ instance: world.storage });
      await world.clock.advance(2000);
      expect([config.get(size), issues()]).toEqual([2, ['storage-newer']]);
      expect(world.storage.items.get(CONFIG_RECORD)).toBe(newer);
    });
  }

  it('stores nothing on the server', async () => {
    await launchApp(world, {
      options: { storage: undefined },
      features: [withPersistence({ instance: world.storage })],
      providers: [{ provide: PLATFORM_ID, useValue: 'server' }],
    }).ready;
    expect([localStorage.length, world.storage.items.size]).toEqual([0, 0]);
  });

  it('does without localforage where IndexedDB opens', async () => {
    const create = spyOn(localforage, 'createInstance').and.callThrough();
    await visit(1);
    expect(create).not.toHaveBeenCalled();
  });

  it('falls back on one localforage instance for all apps, since none is ever released', async () => {
    const create = spyOn(localforage, 'createInstance').and.returnValue(database);
    spyOn(IDBFactory.prototype, 'open').and.throwError(new DOMException('', 'UnknownError'));
    await visit(1);
    await visit(2);
    expect([create.calls.count(), issues()]).toEqual([1, []]);
  });
});
