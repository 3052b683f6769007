import localforage from 'localforage';
import { markStoredConfigStale } from 'ngx-liveconfig/core';
import { withPersistence } from 'ngx-liveconfig/persistence';
import { launchApp } from '../../test-support/angular-world';
import { settle } from '../../test-support/virtual-clock';
import { HOUR, World } from '../../test-support/world';

describe('markStoredConfigStale', () => {
  const context = { appId: 'my shop', environment: 'beta' };
  const record = 'liveconfig:my%20shop:beta:fetch';
  const database = localforage.createInstance({ name: 'ngx-liveconfig', storeName: 'records' });
  const stored = async () => JSON.parse((await database.getItem<string>(record)) ?? 'null');

  beforeEach(async () => {
    localStorage.clear();
    await database.clear();
  });
  afterEach(() => localStorage.clear());

  it('makes launches fetch inside the interval until one succeeds', async () => {
    const world = new World();
    const launch = async () => {
      const options = { storage: undefined, context, minimumFetchInterval: HOUR };
      return (await launchApp(world, { options, features: [withPersistence()] }).ready).fetch;
    };
    expect([await launch(), await launch()]).toEqual(['success', 'none']);
    await markStoredConfigStale();
    expect(await launch())
      .withContext('a mark for another app')
      .toBe('none');

    expect(await markStoredConfigStale(context)).toBeTrue();
    world.backend.failWith(500);
    expect(await launch()).toBe('failed');
    world.backend.error = undefined;
    expect(await launch()).toBe('success');
    while (await stored()) await settle();
    expect(await launch()).toBe('none');
  });

  it('keeps a Retry-After, replaces garbage and leaves a newer format alone', async () => {
    const held = { format: 1, name: record, revision: 9e12, data: { pause: [1, 2] } };
    await database.setItem(record, JSON.stringify(held));
    await markStoredConfigStale(context);
    expect(await stored()).toEqual({
      ...held,
      revision: 9e12 + 1,
      data: { pause: [1, 2], stale: true },
    });

    await database.setItem(record, '{ garbage');
    await markStoredConfigStale(context);
    expect((await stored()).data).toEqual({ stale: true });

    await database.setItem(record, '{"format":2}');
    await expectAsync(markStoredConfigStale(context)).toBeRejectedWithError(/newer format/);
    expect(await stored()).toEqual({ format: 2 });
  });

  it('makes no database where the app has none', async () => {
    const open = indexedDB.open.bind(indexedDB);
    spyOn(indexedDB, 'open').and.callFake(() => open('never-made'));
    expect(await markStoredConfigStale()).toBeFalse();
    expect((await indexedDB.databases()).map(({ name }) => name)).not.toContain('never-made');
  });
});
