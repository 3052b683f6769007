import { APP_BASE_HREF, Location, PlatformLocation } from '@angular/common';
import { MOCK_PLATFORM_LOCATION_CONFIG, MockPlatformLocation } from '@angular/common/testing';
import {
  createEnvironmentInjector,
  EnvironmentInjector,
  ErrorHandler,
  PLATFORM_ID,
  Provider,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  NavigationExtras,
  PreloadAllModules,
  PreloadingStrategy,
  provideRouter,
  Router,
  RouterPreloader,
  withHashLocation,
} from '@angular/router';
import { withChunkRecovery } from 'ngx-liveconfig/service-worker';
import { launchApp } from '../test-support/angular-world';
import { GateWorld } from '../test-support/gate-world';
import { HOUR } from '../test-support/world';

const CHROME = 'Failed to fetch dynamically imported module: http://localhost/chunk-A.js';
const SAFARI = 'Importing a module script failed.';

describe('withChunkRecovery', () => {
  let world: GateWorld;
  let host: jasmine.Spy<typeof fetch>;
  let message: string;

  function deploy(main: string, status = 200) {
    const page = `<script src="ad-${Math.random()}.js"></script><script src="${main}" type="module">`;
    host.and.resolveTo({ status, text: async () => page } as Response);
  }

  function launch(hash = false, providers: Provider[] = []) {
    const routes = [
      { path: 'orders', loadChildren: () => Promise.reject(new TypeError(message)) },
      { path: '**', children: [] },
    ];
    launchApp(world, {
      features: [withChunkRecovery()],
      providers: [
        provideRouter(routes, ...(hash ? [withHashLocation()] : [])),
        world.pageProvider,
        { provide: PlatformLocation, useClass: MockPlatformLocation },
        {
          provide: MOCK_PLATFORM_LOCATION_CONFIG,
          useValue: { startUrl: 'http://localhost/shop/' },
        },
        hash ? [] : { provide: APP_BASE_HREF, useValue: '/shop/' },
        providers,
      ],
    });
  }

  async function go(url = '/orders', extras?: NavigationExtras) {
    await TestBed.inject(Router)
      .navigateByUrl(url, extras)
      .catch(() => undefined);
    await world.pass(0);
  }

  async function failInNewPage() {
    launch();
    await go();
    return world.page.reload.calls.count();
  }

  beforeEach(() => {
    world = new GateWorld();
    host = spyOn(window, 'fetch');
    message = CHROME;
    deploy('main-2.js');
  });

  for (const words of [
    CHROME,
    SAFARI,
    'error loading dynamically imported module: http://localhost/chunk-A.js',
    "'text/html' is not a valid JavaScript MIME type.",
    'Loading chunk 12 failed.',
  ]) {
    it(`reloads once for "${words}"`, async () => {
      message = words;
      expect([await failInNewPage(), await failInNewPage()]).toEqual([1, 1]);
    });
  }

  it('reloads once for a @defer block that failed, and still tells the ErrorHandler', async () => {
    const handleError = jasmine.createSpy();
    for (const code of [-100, -750, -750]) {
      launch(false, [{ provide: ErrorHandler, useValue: { handleError } }]);
      TestBed.inject(ErrorHandler).handleError(Object.assign(new Error(), { code }));
      await world.pass(0);
      expect(world.page.reload).toHaveBeenCalledTimes(code === -750 ? 1 : 0);
    }
    expect(handleError).toHaveBeenCalledTimes(3);
  });

  describe('a script that the browser could not get', () => {
    let report: (entry: object) => Promise<void>;

    beforeEach(() => {
      spyOn(window, 'PerformanceObserver').and.callFake(function (
        callback: (list: object) => void,
      ) {
        report = (entry) => {
          const name = `${location.origin}/chunk-A.js`;
          const failed = { name, initiatorType: 'script', responseStatus: 404 };
          callback({ getEntries: () => [{ ...failed, startTime: performance.now(), ...entry }] });
          return world.pass(0);
        };
        return { observe: () => undefined, disconnect: () => undefined };
      } as never);
      launch();
    });

    it('reloads into a newer build', async () => {
      await report({});
      expect(world.page.reload).toHaveBeenCalledTimes(1);
    });

    it('does not take away what the user has typed, until they have left it behind', async () => {
      const field = document.body.appendChild(document.createElement('input'));
      field.dispatchEvent(new Event('input'));
      await go('/cart?step=2');
      await report({});
      field.remove();
      await report({});
      expect(world.page.reload).not.toHaveBeenCalled();
      await go('/done');
      await report({});
      expect(world.page.reload).toHaveBeenCalledTimes(1);
    });

    it('causes no second reload, and none while the host serves this build', async () => {
      await report({});
      launch();
      await report({});
      deploy('');
      await report({ name: `${location.origin}/chunk-B.js` });
      expect(world.page.reload).toHaveBeenCalledTimes(1);
    });

    it("is left alone if it is no chunk of the app's", async () => {
      await report({ name: 'https://ads.test/tag.js' });
      await report({ initiatorType: 'img' });
      await report({ responseStatus: 200 });
      expect(host).not.toHaveBeenCalled();
    });

    it('does not take the page away for a route that was only preloaded', async () => {
      const preloader = createEnvironmentInjector(
        [RouterPreloader, { provide: PreloadingStrategy, useClass: PreloadAllModules }],
        TestBed.inject(EnvironmentInjector),
      ).get(RouterPreloader);
      preloader.preload().subscribe();
      await report({});
      expect(host).not.toHaveBeenCalled();
    });
  });

  it('leaves other errors alone', async () => {
    message = 'Failed to fetch';
    expect(await failInNewPage()).toBe(0);
    expect(host).not.toHaveBeenCalled();
  });

  for (const [hash, expected] of [
    [false, '/shop/orders?page=2#top'],
    [true, '#/orders?page=2#top'],
  ] as const) {
    it(`reloads at ${expected}, with the state, and Back returns`, async () => {
      launch(hash);
      await go('/cart');
      const push = spyOn(TestBed.inject(PlatformLocation), 'pushState');
      world.page.reload.and.callFake(() => push.calls.count() || fail('The URL must come first.'));
      await go('/orders?page=2#top', { state: { from: 'cart' } });
      expect(push).toHaveBeenCalledOnceWith({ from: 'cart' }, '', expected);
      expect(world.page.reload).toHaveBeenCalledTimes(1);
    });
  }

  it('adds no history entry for a deep link or for replaceUrl', async () => {
    for (const isDeepLink of [true, false]) {
      sessionStorage.clear();
      launch();
      if (!isDeepLink) await go('/cart');
      const push = spyOn(TestBed.inject(PlatformLocation), 'pushState');
      await go('/orders', { replaceUrl: !isDeepLink });
      expect(TestBed.inject(Location).path()).toBe('/orders');
      expect(push).not.toHaveBeenCalled();
    }
  });

  it('keeps a URL with skipLocationChange out of the address bar', async () => {
    launch();
    await go('/cart');
    await go('/orders', { skipLocationChange: true });
    expect(TestBed.inject(Location).path()).toBe('/cart');
    expect(world.page.reload).toHaveBeenCalledTimes(1);
  });

  it('recovers again after a later deploy, even if the error names no file', async () => {
    message = SAFARI;
    await failInNewPage();
    await world.pass(HOUR);
    deploy('main-2.js?at=1');
    expect(await failInNewPage()).toBe(1);
    deploy('main-3.js');
    await go();
    expect(world.page.reload).toHaveBeenCalledTimes(2);
  });

  it('does not take a new query for a new chunk', async () => {
    message = `${CHROME}?at=1`;
    await failInNewPage();
    message = `${CHROME}?at=2`;
    expect(await failInNewPage()).toBe(1);
  });

  it('stops even if the host names its script anew each time', async () => {
    for (let load = 0; load < 6; load++) {
      deploy(`main-${load}.js`);
      await failInNewPage();
    }
    expect(world.page.reload).toHaveBeenCalledTimes(3);
    await world.pass(HOUR);
    expect(await failInNewPage()).toBe(4);
  });

  const obstacles: Record<string, () => unknown> = {
    'the device is offline': () => world.online$.next(false),
    'the host is out of reach': () => host.and.rejectWith(new TypeError('Failed to fetch')),
    'the host never answers': () => host.and.returnValue(new Promise(() => {})),
    'the host is failing': () => deploy('main-2.js', 503),
  };
  for (const [name, begin] of Object.entries(obstacles)) {
    it(`does not reload while ${name}, and still can afterwards`, async () => {
      begin();
      await failInNewPage();
      await world.pass(HOUR);
      expect(world.page.reload).not.toHaveBeenCalled();
      world.online$.next(true);
      deploy('main-2.js');
      await go();
      expect(world.page.reload).toHaveBeenCalledTimes(1);
    });
  }

  it('does not reload if it could not remember having done so', async () => {
    spyOn(Storage.prototype, 'setItem').and.throwError('SecurityError');
    expect(await failInNewPage()).toBe(0);
  });

  it('does nothing on the server', async () => {
    launch(false, [{ provide: PLATFORM_ID, useValue: 'server' }]);
    await go();
    expect(host).not.toHaveBeenCalled();
    expect(world.page.reload).not.toHaveBeenCalled();
  });
});
