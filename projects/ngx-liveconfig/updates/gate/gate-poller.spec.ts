import { PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { RemoteConfigFeature, withPolling, withRealtime } from 'ngx-liveconfig';
import { ConfigSource } from 'ngx-liveconfig/core';
import { provideRemoteConfigTesting } from 'ngx-liveconfig/testing';
import { UpdateGate, withUpdateGate } from 'ngx-liveconfig/updates';
import { Subject } from 'rxjs';
import { launchApp } from '../../test-support/angular-world';
import { GateWorld } from '../../test-support/gate-world';
import { HOUR, MINUTE } from '../../test-support/world';

describe('an open tab notices', () => {
  const maintenance = { maintenance_message: 'Back soon' };
  const requests = () => world.backend.requests.length;
  let world: GateWorld;
  let isHidden: boolean;

  beforeEach(() => {
    world = new GateWorld();
    isHidden = false;
    spyOnProperty(Document.prototype, 'hidden').and.callFake(() => isHidden);
  });

  async function setHidden(value: boolean) {
    isHidden = value;
    document.dispatchEvent(new Event('visibilitychange'));
    await world.pass(0);
  }

  async function launchBeside(feature: RemoteConfigFeature) {
    launchApp(world, { features: [withUpdateGate({ currentVersion: '1' }), feature] });
    await world.pass(0);
  }

  it('shows maintenance within a minute, with the gate alone', async () => {
    await world.launchGate();
    world.serve(maintenance);
    await world.pass(MINUTE);
    expect([world.state.kind, requests()]).toEqual(['maintenance', 2]);
  });

  it('asks with the marker of its last answer, so that a poll can be a 304', async () => {
    const markers: (string | undefined)[] = [];
    const source: ConfigSource = {
      fetch({ marker }) {
        markers.push(marker);
        return marker ? { unchanged: true } : { values: {}, marker: 'first' };
      },
    };
    await world.launchGate({}, { source, random: () => 1 });
    await world.pass(2 * MINUTE);
    expect(markers).toEqual([undefined, 'first', 'first']);
  });

  it('spreads its requests by chance, and counts from the last one of any kind', async () => {
    await world.launchGate({}, { random: () => 0 });
    await world.pass(40_000);
    await world.client.fetch();
    await world.pass(47_000);
    expect(requests()).toBe(2);
    await world.pass(2000);
    expect(requests()).toBe(3);
  });

  it('asks nothing while hidden, at once when shown, and little when tabs are flicked', async () => {
    await world.launchGate();
    await setHidden(true);
    await world.pass(HOUR);
    expect(requests()).toBe(1);
    for (let i = 0; i < 10; i++) await setHidden(i % 2 === 1);
    expect(requests()).toBe(2);
    world.serve(maintenance);
    await setHidden(false);
    await world.pass(5000);
    expect([world.state.kind, requests()]).toEqual(['maintenance', 3]);
  });

  it('asks nothing while offline, and at once when the network is back', async () => {
    await world.launchGate();
    world.online$.next(false);
    await world.pass(HOUR);
    expect(requests()).toBe(1);
    world.online$.next(true);
    await world.pass(0);
    expect(requests()).toBe(2);
  });

  it('keeps to the interval of the source', async () => {
    Object.assign(world.backend, { minimumFetchInterval: HOUR });
    await world.launchGate();
    await setHidden(false);
    await world.pass(HOUR - 1);
    expect(requests()).toBe(1);
    await world.pass(MINUTE);
    expect(requests()).toBe(2);
  });

  it('goes at the pace of pollInterval, or not at all', async () => {
    await world.launchGate({ pollInterval: 10_000 }, { random: () => 0.99 });
    await world.pass(MINUTE);
    expect(requests()).toBe(7);
    await world.launchGate({ pollInterval: false });
    await setHidden(false);
    await world.pass(HOUR);
    expect([requests(), world.clock.pendingTimers]).toEqual([8, 0]);
    expect(() => withUpdateGate({ currentVersion: '1', pollInterval: -1 })).toThrowError(
      /pollInterval/,
    );
  });

  it('leaves the pace to withPolling', async () => {
    await launchBeside(withPolling({ interval: 10 * MINUTE }));
    await world.pass(9 * MINUTE);
    expect(requests()).toBe(1);
  });

  it('polls beside a realtime channel only once that has closed', async () => {
    const pings$ = new Subject<void>();
    await launchBeside(withRealtime(pings$));
    await world.pass(10 * MINUTE);
    expect(requests()).toBe(1);
    pings$.complete();
    world.serve(maintenance);
    await world.pass(MINUTE);
    expect(TestBed.inject(UpdateGate).state().kind).toBe('maintenance');
  });

  it('sets no timer on a server or under the testing provider', async () => {
    await world.launchGate({}, {}, [{ provide: PLATFORM_ID, useValue: 'server' }]);
    expect(world.clock.pendingTimers).toBe(0);
    const gate = withUpdateGate({ currentVersion: '1' });
    TestBed.resetTestingModule()
      .configureTestingModule({
        providers: [provideRemoteConfigTesting({ scheduler: world.clock }, gate)],
      })
      .inject(UpdateGate);
    await world.pass(0);
    expect(world.clock.pendingTimers).toBe(0);
  });
});
