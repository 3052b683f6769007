import { HttpErrorResponse } from '@angular/common/http';
import {
  APP_BOOTSTRAP_LISTENER,
  createEnvironmentInjector,
  EnvironmentInjector,
  ErrorHandler,
  inject,
  provideEnvironmentInitializer,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  booleanKey,
  CrashGuard,
  CrashGuardOptions,
  numberKey,
  provideRemoteConfig,
  RemoteConfig,
  withCrashGuard,
} from 'ngx-liveconfig';
import { launchApp } from '../../../test-support/angular-world';
import { MINUTE, World } from '../../../test-support/world';

describe('withCrashGuard', () => {
  const size = numberKey('size', 0);
  const kill = booleanKey('kill', false, { activation: 'immediate' });
  let handled: unknown[];
  let world: World;

  /** Gives the value that the app starts on. */
  async function launch(options?: CrashGuardOptions) {
    const config = launchApp(world, {
      options: { keys: [size, kill] },
      features: [withCrashGuard(options)],
      providers: [
        {
          provide: ErrorHandler,
          useValue: { handleError: (error: unknown) => handled.push(error) },
        },
      ],
    });
    const first = config.get(size);
    for (const listener of TestBed.inject(APP_BOOTSTRAP_LISTENER)) listener(undefined as never);
    await world.clock.advance(1000);
    return first;
  }

  async function crash(error: unknown = new TypeError('broken'), options?: CrashGuardOptions) {
    await launch(options);
    TestBed.inject(ErrorHandler).handleError(error);
    await world.clock.advance(1000);
  }

  /** Nothing that the launch does after its first moment reaches storage. */
  async function hang() {
    await launch();
    world.storage.failWrites = true;
    TestBed.resetTestingModule();
    world.storage.failWrites = false;
    await world.clock.advance(MINUTE);
  }

  beforeEach(async () => {
    handled = [];
    world = new World();
    world.backend.values = { size: 1 };
    await launch();
    await world.clock.advance(MINUTE);
    world.backend.values = { size: 2, kill: true };
  });

  for (const latency of [undefined, 10]) {
    it(`rolls back after two failed launches, all but kill switches, with ${latency ? 'slow' : 'synchronous'} storage`, async () => {
      world.storage.latency = latency;
      await crash();
      expect(world.client.get(size)).toBe(2);
      await crash();
      expect(world.eventsOf('rolled-back').map(({ reason }) => reason)).toEqual(['crash']);
      await launch();
      expect([world.client.get(size), world.client.get(kill), handled.length]).toEqual([
        1,
        true,
        2,
      ]);
      await world.publish({ size: 3 });
      expect(world.client.get(size)).toBe(3);
    });
  }

  it('rolls back before the first read after two launches that hung', async () => {
    await hang();
    await hang();
    expect(await launch()).toBe(1);
  });

  it('keeps the count of failed launches although the first read of it fails', async () => {
    await crash();
    const getItem = world.storage.getItem.bind(world.storage);
    let failures = 0;
    spyOn(world.storage, 'getItem').and.callFake((name) => {
      if (name.includes(':trial') && !failures++) throw new Error('The store is busy.');
      return getItem(name);
    });
    await launch();
    expect(world.eventsOf('storage-issue').length).toBe(1);
    TestBed.inject(ErrorHandler).handleError(new TypeError('broken'));
    await world.clock.advance(1000);
    expect(world.eventsOf('rolled-back').map(({ reason }) => reason)).toEqual(['crash']);
    expect(await launch()).toBe(1);
  });

  it('still tries a snapshot at launch that ran well after arriving mid-session', async () => {
    await world.client.fetch();
    await world.clock.advance(MINUTE);
    await crash();
    await crash();
    expect(await launch()).toBe(1);
  });

  it('still tries a snapshot that arrived just after start-up, and passed', async () => {
    await launch();
    await world.clock.advance(MINUTE);
    await crash();
    await crash();
    expect(await launch()).toBe(1);
  });

  it('rolls back a snapshot on which an environment initializer throws', async () => {
    await world.client.fetch();
    const fragile = provideEnvironmentInitializer(() => {
      if (inject(RemoteConfig).get(size) === 2) throw new Error('broken');
    });
    const start = () => launchApp(world, { features: [withCrashGuard()], providers: [fragile] });
    for (let i = 0; i < 2; i++) {
      expect(start).toThrowError('broken');
      await world.clock.advance(0);
    }
    expect(start().get(size)).toBe(1);
  });

  it("takes a route's injector, which has no app initializers, for no failure", async () => {
    for (let i = 0; i < 3; i++) {
      const injector = createEnvironmentInjector(
        [provideRemoteConfig(world.options(), withCrashGuard())],
        TestBed.resetTestingModule().inject(EnvironmentInjector),
      );
      await world.clock.advance(1000);
      expect(injector.get(RemoteConfig).get(size)).toBe(2);
      injector.destroy();
    }
  });

  it('returns to the last good snapshot, not to a bad one in between', async () => {
    await crash();
    world.backend.values = { size: 3 };
    await crash();
    await crash();
    expect(await launch()).toBe(1);
  });

  it('returns to the defaults when no snapshot was ever good', async () => {
    world.storage.items.clear();
    await crash();
    await crash();
    expect(await launch()).toBe(0);
  });

  it('takes a tab that is closed early for no failure', async () => {
    for (let i = 0; i < 3; i++) {
      await launch();
      dispatchEvent(new Event('pagehide'));
      world.storage.failWrites = true;
      TestBed.resetTestingModule();
      world.storage.failWrites = false;
      await world.clock.advance(MINUTE);
    }
    expect(await launch()).toBe(2);
  });

  for (const [label, prove] of Object.entries({
    'has been healthy for a moment': () => world.clock.advance(5000),
    'says so': () => TestBed.inject(CrashGuard).markHealthy(),
  })) {
    it(`trusts a snapshot once the app ${label}`, async () => {
      await crash();
      await launch();
      await prove();
      await crash();
      await crash();
      expect(await launch()).toBe(2);
    });
  }

  it('does not blame the config for the network, or for what the app excuses', async () => {
    for (let i = 0; i < 2; i++) {
      await crash(new HttpErrorResponse({ status: 0 }));
      await crash(new TypeError('Failed to fetch dynamically imported module: /chunk.js'));
      await crash(new Error('harmless'), { isFailure: () => false });
    }
    expect(await launch()).toBe(2);
  });

  it('keeps to its own rule where isFailure has no opinion', async () => {
    const options = { isFailure: () => undefined };
    for (let i = 0; i < 2; i++) await crash(new HttpErrorResponse({ status: 0 }), options);
    expect(await launch()).toBe(2);
    for (let i = 0; i < 2; i++) await crash(new Error('Broken'), options);
    expect(await launch()).toBe(1);
  });

  it('blames the config for an error that merely mentions fetching', async () => {
    const error = new TypeError("Cannot read properties of undefined (reading 'fetchLimit')");
    await crash(error);
    await crash(error);
    expect(await launch()).toBe(1);
  });

  it('opens a good record of format 1 that has a fallback', async () => {
    TestBed.resetTestingModule();
    const name = 'liveconfig:app:default:good';
    const data = '{"data":{"values":{"size":2,"kill":true},"fallback":{"values":{"size":7}}}}';
    world.storage.items.set(name, `{"format":1,"name":"${name}","revision":1,"data":${data}}`);
    await crash();
    await crash();
    expect(await launch()).toBe(7);
  });

  it('opens the records of format 1', async () => {
    await launch();
    TestBed.resetTestingModule();
    for (const [record, data] of Object.entries({
      good: '{"data":{"values":{"size":7},"version":"7","receivedAt":7}}',
      trial: `{"snapshot":-115233471,"failures":1,"marks":[1893000000000]}`,
    })) {
      const name = `liveconfig:app:default:${record}`;
      world.storage.items.set(name, `{"format":1,"name":"${name}","revision":1,"data":${data}}`);
    }
    expect(await launch()).toBe(7);
  });
});
