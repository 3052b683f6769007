import {
  ApplicationInitStatus,
  ChangeDetectionStrategy,
  Component,
  computed,
  createEnvironmentInjector,
  effect,
  EnvironmentInjector,
  inject,
  InjectionToken,
  Injector,
  NgModule,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  booleanKey,
  injectConfig,
  numberKey,
  provideRemoteConfig,
  RemoteConfig,
  withBlockingStartup,
} from 'ngx-liveconfig';
import { launchApp } from '../../test-support/angular-world';
import { World } from '../../test-support/world';

const size = numberKey('size', 20);
const other = numberKey('other', 0);

@Component({ template: '{{ size() }}', changeDetection: ChangeDetectionStrategy.OnPush })
class Page {
  readonly size = injectConfig(size);
}

describe('RemoteConfig', () => {
  let world: World;
  beforeEach(() => {
    world = new World();
    world.backend.values = { size: 1 };
  });

  it('has every member of the client', () => {
    expect(Object.keys(launchApp(world))).toEqual(
      jasmine.arrayContaining(Object.keys(new World().create())),
    );
  });

  it('starts by itself without holding up the app, and repaints an OnPush component', async () => {
    world.backend.latency = 500;
    launchApp(world);
    const fixture = TestBed.createComponent(Page);
    await fixture.whenStable();
    expect(fixture.nativeElement.textContent).toBe('20');
    await world.clock.advance(500);
    await fixture.whenStable();
    expect(fixture.nativeElement.textContent).toBe('1');
  });

  it('holds up the app until ready with withBlockingStartup()', async () => {
    world.backend.latency = Infinity;
    launchApp(world, { features: [withBlockingStartup()] });
    const init = TestBed.inject(ApplicationInitStatus);
    await world.clock.advance(2999);
    expect(init.done).toBeFalse();
    await world.clock.advance(1);
    expect(init.done).toBeTrue();
  });

  it('changes all signals before any subscriber hears of it', async () => {
    const config = launchApp(world);
    const [a, b] = [config.signal(size), config.signal(other)];
    const both = computed(() => [a(), b(), config.status().origin]);
    const seen: unknown[] = [];
    config.select(size).subscribe(() => seen.push(both()));
    world.backend.values = { size: 2, other: 2 };
    await config.setContext({ id: 'a' });
    expect(seen).toEqual([
      [20, 0, 'default'],
      [2, 2, 'remote'],
    ]);
  });

  it('reruns an effect only when its own key changes', async () => {
    const config = launchApp(world);
    const injector = TestBed.inject(Injector);
    const value = injectConfig(size, { injector });
    const seen: number[] = [];
    await config.ready;
    effect(() => seen.push(value()), { injector });
    for (const values of [{ size: 1 }, { size: 1, other: 1 }, { size: 2 }]) {
      await world.publish(values);
      TestBed.tick();
    }
    expect(seen).toEqual([1, 2]);
  });

  it('gives status and pending keys as signals', async () => {
    const config = launchApp(world, { options: { activation: 'manual' } });
    expect(config.status().loading).toBeTrue();
    await config.ready;
    expect([config.status().fetch, config.pendingKeys()]).toEqual(['success', ['size']]);
  });

  it('lets a signal be the first to read an immediate or invalid key', async () => {
    world.backend.values = { kill: true, size: 'bad' };
    const config = launchApp(world, { options: { activation: 'manual' } });
    await config.ready;
    expect(config.signal(booleanKey('kill', false, { activation: 'immediate' }))()).toBeTrue();
    config.activate();
    expect(config.signal(size)()).toBe(20);
  });

  it('works from an NgModule, with options from a factory that injects', async () => {
    const USER = new InjectionToken<string>('user');
    @NgModule({
      providers: [
        { provide: USER, useValue: 'a' },
        provideRemoteConfig(() => world.options({ context: { id: inject(USER) } })),
      ],
    })
    class AppModule {}
    TestBed.configureTestingModule({ imports: [AppModule] });
    await TestBed.inject(RemoteConfig).ready;
    expect(world.backend.requests[0].context.id).toBe('a');
  });

  it('ends with its injector', async () => {
    world.backend.failWith(500);
    const injector = createEnvironmentInjector(
      [provideRemoteConfig(world.options())],
      TestBed.inject(EnvironmentInjector),
    );
    await injector.get(RemoteConfig).ready;
    expect(world.clock.pendingTimers).toBe(1);
    injector.destroy();
    expect(world.clock.pendingTimers).toBe(0);
  });

  it('says what to add when the provider is missing', () => {
    expect(() => TestBed.inject(RemoteConfig)).toThrowError(/Add provideRemoteConfig\(/);
  });

  it('says where injectConfig may be called', () => {
    expect(() => injectConfig(size)).toThrowError(
      /injectConfig\w*\(\) can only be used within an injection context/,
    );
  });
});
