import { Location } from '@angular/common';
import { provideLocationMocks } from '@angular/common/testing';
import { ApplicationInitStatus, ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  provideRouter,
  Router,
  RouterFeatures,
  RouterPreloader,
  Routes,
  withEnabledBlockingInitialNavigation,
  withPreloading,
} from '@angular/router';
import { booleanKey, RemoteConfigFeature, withBlockingStartup } from 'ngx-liveconfig';
import { flagGuard, PreloadEnabledRoutes, withActivationOnNavigation } from 'ngx-liveconfig/router';
import { launchApp } from '../test-support/angular-world';
import { World } from '../test-support/world';

@Component({ template: '', changeDetection: ChangeDetectionStrategy.OnPush })
class Page {}

describe('the router entry', () => {
  const beta = booleanKey('beta', false);
  const open = ['', 'home', 'other'].map((path) => ({ path, component: Page }));
  let world: World;

  function launch(
    routes: Routes,
    features: RemoteConfigFeature[] = [],
    ...routerFeatures: RouterFeatures[]
  ) {
    launchApp(world, {
      features,
      providers: [provideRouter([...routes, ...open], ...routerFeatures), provideLocationMocks()],
    });
    return TestBed.inject(Router);
  }

  async function publish(values: Record<string, unknown>) {
    await world.publish(values);
    await world.clock.advance(0);
  }

  beforeEach(() => {
    world = new World();
    world.backend.values = { beta: true };
  });

  for (const kind of ['canMatch', 'canActivate'] as const) {
    describe(`flagGuard in ${kind}`, () => {
      const guarded = (...options: Parameters<typeof flagGuard>[1][]) => [
        { path: 'beta', component: Page, [kind]: [flagGuard(beta, ...options)] },
      ];

      it('waits for the first values, and lets a deep link in', async () => {
        world.backend.latency = 300;
        const router = launch(guarded());
        void router.navigateByUrl('/beta');
        await world.clock.advance(300);
        expect(router.url).toBe('/beta');
      });

      it('redirects at readyTimeout when nothing comes', async () => {
        world.backend.latency = Infinity;
        const router = launch(guarded({ redirectTo: () => inject(Router).parseUrl('/home') }));
        void router.navigateByUrl('/beta');
        await world.clock.advance(2999);
        expect(router.url).toBe('/');
        await world.clock.advance(1);
        expect(router.url).toBe('/home');
      });

      it('does not wait when there is a cache', async () => {
        await world.cache({ beta: true });
        world.backend.latency = Infinity;
        expect(await launch(guarded()).navigateByUrl('/beta')).toBeTrue();
      });

      it('takes the user off the route with one notice, each time the flag turns off', async () => {
        const notices: string[] = [];
        const onLeave = (url: string) => notices.push(`${url} to ${inject(Router).url}`);
        const router = launch(guarded({ redirectTo: '/home', leaveWhenOff: true, onLeave }));
        for (let i = 0; i < 2; i++) {
          await publish({ beta: true });
          await router.navigateByUrl('/beta?tab=1');
          await publish({ beta: false });
        }
        expect(notices).toEqual(['/beta?tab=1 to /home', '/beta?tab=1 to /home']);
      });

      it('leaves the user alone without that option, or on another route', async () => {
        const router = launch([
          ...guarded(),
          { path: 'watched', component: Page, [kind]: [flagGuard(beta, { leaveWhenOff: true })] },
        ]);
        await router.navigateByUrl('/watched');
        await router.navigateByUrl('/beta');
        await publish({ beta: false });
        expect(router.url).toBe('/beta');
      });
    });
  }

  it('lets the next route match while the flag is off', async () => {
    world.backend.values = {};
    const router = launch([
      { path: 'cart', component: Page, canMatch: [flagGuard(beta)], title: 'new' },
      { path: 'cart', component: Page, title: 'classic' },
    ]);
    await router.navigateByUrl('/cart');
    expect(router.routerState.snapshot.root.firstChild?.title).toBe('classic');
  });

  for (const features of [[], [withBlockingStartup()]]) {
    it(`does not deadlock a blocking initial navigation${features.length ? ' and start-up' : ''}`, async () => {
      world.backend.latency = 300;
      const router = launch(
        [{ path: 'beta', component: Page, canMatch: [flagGuard(beta)] }],
        features,
        withEnabledBlockingInitialNavigation(),
      );
      TestBed.inject(Location).go('/beta');
      await world.clock.advance(299);
      expect(TestBed.inject(ApplicationInitStatus).done).toBeFalse();
      await world.clock.advance(1);
      expect(TestBed.inject(ApplicationInitStatus).done).toBeTrue();
      expect(router.currentNavigation()?.finalUrl?.toString()).toBe('/beta');
    });
  }

  it('does not try for ever to leave a route that will not be left', async () => {
    const onLeave = jasmine.createSpy();
    const redirectTo = jasmine.createSpy().and.returnValue('/blocked');
    const router = launch([
      {
        path: 'beta',
        component: Page,
        canActivate: [flagGuard(beta, { leaveWhenOff: true, redirectTo, onLeave })],
      },
      { path: 'blocked', component: Page, canActivate: [() => false] },
    ]);
    await router.navigateByUrl('/beta');
    await publish({ beta: false });
    expect([router.url, redirectTo.calls.count(), onLeave.calls.count()]).toEqual(['/beta', 1, 0]);
  });

  it('preloads a route only once its flag, and that of its parent, is on', async () => {
    world.backend.values = {};
    const loaded: string[] = [];
    const lazy = (path: string) => ({ path, loadComponent: () => (loaded.push(path), Page) });
    const router = launch(
      [
        lazy('free'),
        { ...lazy('own'), canMatch: [flagGuard(beta)] },
        { path: 'parent', canActivate: [flagGuard(beta)], children: [lazy('child')] },
      ],
      [],
      withPreloading(PreloadEnabledRoutes),
    );
    TestBed.inject(RouterPreloader).setUpPreloading();
    await router.navigateByUrl('/home');
    await world.clock.advance(0);
    expect(loaded).toEqual(['free']);
    await publish({ beta: true });
    await router.navigateByUrl('/other');
    await world.clock.advance(0);
    expect(loaded).toEqual(['free', 'own', 'child']);
  });

  describe('withActivationOnNavigation', () => {
    const routes = [
      {
        path: 'beta',
        component: Page,
        canMatch: [flagGuard(beta, { leaveWhenOff: true, redirectTo: '/home' })],
      },
    ];

    it('lets a deep link see the first values', async () => {
      world.backend.latency = 300;
      const router = launch(routes, [withActivationOnNavigation()]);
      void router.navigateByUrl('/beta');
      await world.clock.advance(300);
      expect(router.url).toBe('/beta');
    });

    it('keeps later values until the user navigates, and lets that navigation end', async () => {
      const router = launch(routes, [withActivationOnNavigation()]);
      await router.navigateByUrl('/beta');
      await publish({ beta: false });
      expect([world.client.get(beta), router.url]).toEqual([true, '/beta']);
      await router.navigateByUrl('/other');
      await world.clock.advance(0);
      expect([world.client.get(beta), router.url]).toEqual([false, '/other']);
    });
  });
});
