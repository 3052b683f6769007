import { Subject } from 'rxjs';
import { PATCH_SOURCE, UpdateGateOptions } from 'ngx-liveconfig/updates';
import { GateWorld } from '../../test-support/gate-world';
import { HOUR } from '../../test-support/world';

describe('the update action', () => {
  const reloads = () => world.page.reload.calls.count();
  let world: GateWorld;
  beforeEach(() => {
    world = new GateWorld();
    world.serve({ min_version: '2.0.0', store_urls: { ios: 'https://apps.test/a' } });
  });

  it('reloads on the web only when asked, and says so if that brought nothing', async () => {
    await world.launchGate();
    expect(reloads()).toBe(0);
    await world.gate.update();
    expect([reloads(), world.state.progress]).toEqual([1, 'updating']);
    await world.pass(5000);
    expect(world.state.progress).toBe('none');
    await world.launchGate();
    expect(world.state.progress).toBe('failed');
  });

  it('reloads by itself once for each target, and then leaves it to the retry button', async () => {
    for (let i = 0; i < 3; i++)
      await world.launchGate({ currentVersion: '1.9.0', autoReload: true });
    await world.pass(HOUR);
    expect([reloads(), world.state.progress]).toEqual([1, 'failed']);
    await world.gate.update();
    expect(reloads()).toBe(2);
    await world.publishPolicy({ min_version: '3.0.0' });
    expect(reloads()).toBe(3);
  });

  it('never reloads by itself if it could not remember having done so', async () => {
    spyOn(Storage.prototype, 'setItem').and.throwError('full');
    await world.launchGate({ autoReload: true });
    expect(reloads()).toBe(0);
  });

  it('reads a reload log of format 1, and leaves a newer one alone', async () => {
    for (const record of [
      '{"format":1,"reasons":["update 1.0.0 2.0.0 undefined"]}',
      '{"format":2}',
    ]) {
      sessionStorage.setItem('liveconfig:reloads', record);
      await world.launchGate({ autoReload: true });
      expect([reloads(), sessionStorage.getItem('liveconfig:reloads')]).toEqual([0, record]);
    }
  });

  it('does not reload into an error page while offline', async () => {
    world.online$.next(false);
    await (await world.launchGate({ autoReload: true })).update();
    expect([reloads(), world.state.progress]).toEqual([0, 'failed']);
  });

  it('opens the store elsewhere, and fails without a store URL', async () => {
    await (await world.launchGate({ platform: 'ios', autoReload: true })).update();
    expect(world.page.open).toHaveBeenCalledOnceWith('https://apps.test/a');
    await (await world.launchGate({ platform: 'android' })).update();
    expect([reloads(), world.state.progress]).toEqual([0, 'failed']);
  });

  it('can be replaced, and runs once at a time', async () => {
    const onUpdate = jasmine
      .createSpy()
      .and.returnValue(
        new Promise((_, reject) => world.clock.schedule(() => reject(new Error('no')), 50)),
      );
    const gate = await world.launchGate({ onUpdate });
    void gate.update();
    void gate.update();
    expect(world.state.progress).toBe('updating');
    await world.pass(50);
    expect(onUpdate).toHaveBeenCalledOnceWith(jasmine.objectContaining({ minVersion: '2.0.0' }));
    expect([reloads(), world.state.progress]).toEqual([0, 'failed']);
  });

  describe('with a patch source', () => {
    const createSource = () => ({
      ready$: new Subject<string>(),
      check: jasmine.createSpy(),
      apply: jasmine.createSpy(),
    });
    const launch = (options?: Partial<UpdateGateOptions>) =>
      world.launchGate(options, {}, [{ provide: PATCH_SOURCE, useValue: source }]);
    let source: ReturnType<typeof createSource>;
    beforeEach(() => (source = createSource()));

    it('shows a downloaded version, and applies it before it reloads', async () => {
      await launch({ currentVersion: '2.0.0' });
      source.ready$.next('abc');
      await world.pass(0);
      expect(world.state.surface).toBe('patchReady');
      await world.gate.update();
      expect(source.apply).toHaveBeenCalledBefore(world.page.reload);
      expect(world.gateEvents.map(({ type }) => type)).toEqual([
        'shown',
        'update-tapped',
        'patch-applied',
      ]);
    });

    it('downloads first for a forced update', async () => {
      source.check.and.callFake(async () => source.ready$.next('abc'));
      await (await launch()).update();
      expect([source.apply.calls.count(), reloads()]).toEqual([1, 1]);
    });

    it('starts and checks unaffected by a check that never settles, and reloads after a timeout', async () => {
      source.check.and.returnValue(new Promise(() => undefined));
      const gate = await launch();
      expect((await gate.checkNow()).kind).toBe('forceUpdate');
      void gate.update();
      await world.pass(9999);
      expect(reloads()).toBe(0);
      await world.pass(1);
      expect(reloads()).toBe(1);
    });
  });
});
