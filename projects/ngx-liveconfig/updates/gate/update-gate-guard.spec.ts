import { Location } from '@angular/common';
import { HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import { updateGateGuard, updateGateInterceptor } from 'ngx-liveconfig/updates';
import { GateWorld } from '../../test-support/gate-world';
import { HOUR } from '../../test-support/world';

const maintenance = { maintenance_message: 'Back soon' };

describe('updateGateGuard', () => {
  let world: GateWorld;
  beforeEach(() => (world = new GateWorld()));

  async function launch() {
    const children = ['cart', 'shop', 'status'].map((path) => ({ path, children: [] }));
    await world.launchGate({ openRoutes: ['/status'] }, {}, [
      provideRouter([{ path: '', canActivateChild: [updateGateGuard], children }]),
    ]);
    return TestBed.inject(Router);
  }

  it('refuses navigation, Back too, while the gate blocks, but lets open routes in', async () => {
    const router = await launch();
    router.setUpLocationChangeListener();
    await router.navigateByUrl('/shop');
    await router.navigateByUrl('/cart');
    await world.publishPolicy(maintenance);
    const ended = new Promise((resolve) =>
      router.events.subscribe((event) => 'reason' in event && resolve(event)),
    );
    TestBed.inject(Location).back();
    await ended;
    expect([router.url, world.state.isBlocking]).toEqual(['/cart', true]);
    expect([await router.navigateByUrl('/status'), await router.navigateByUrl('/shop')]).toEqual([
      true,
      false,
    ]);
  });

  it('waits for the first policy, keeps a deep link in the address bar, and follows it later', async () => {
    world.serve(maintenance);
    world.backend.latency = 300;
    const router = await launch();
    void router.navigateByUrl('/cart?item=7');
    await world.pass(300);
    expect([router.url, TestBed.inject(Location).path()]).toEqual(['/', '/cart?item=7']);
    world.serve({});
    await world.pass(31_000);
    expect(router.url).toBe('/cart?item=7');
  });

  it('shows the home page once the gate lifts, if that is what it refused', async () => {
    world.serve(maintenance);
    await world.launchGate({}, {}, [
      provideRouter([{ path: '', canActivate: [updateGateGuard], children: [] }]),
    ]);
    const router = TestBed.inject(Router);
    expect(await router.navigateByUrl('/')).toBeFalse();
    world.serve({});
    await world.pass(31_000);
    expect(router.routerState.snapshot.root.children.length).toBe(1);
  });

  it('forgets the deep link once the user has gone elsewhere', async () => {
    world.serve(maintenance);
    const router = await launch();
    await router.navigateByUrl('/cart');
    await router.navigateByUrl('/status');
    await world.publishPolicy({});
    expect(router.url).toBe('/status');
  });
});

describe('updateGateInterceptor', () => {
  it('rechecks once for a burst of 426 or 503, and passes the errors on', async () => {
    const world = new GateWorld();
    await world.launchGate({}, { minimumFetchInterval: HOUR }, [
      provideHttpClient(withInterceptors([updateGateInterceptor])),
      provideHttpClientTesting(),
    ]);
    const error = jasmine.createSpy();
    const answer = async (status: number) => {
      TestBed.inject(HttpClient).get('/api').subscribe({ error });
      TestBed.inject(HttpTestingController)
        .expectOne('/api')
        .flush('', { status, statusText: 'No' });
      await world.pass(100);
      return world.backend.requests.length;
    };
    expect([await answer(500), await answer(503), await answer(503), world.state.kind]).toEqual([
      1,
      2,
      2,
      'idle',
    ]);
    await world.pass(5000);
    world.serve({ min_version: '2' });
    expect([await answer(426), world.state.kind, error.calls.count()]).toEqual([
      3,
      'forceUpdate',
      4,
    ]);
  });
});
