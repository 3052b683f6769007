import { GateWorld } from '../../test-support/gate-world';
import { collect, HOUR } from '../../test-support/world';

describe('putting an update off', () => {
  const isShown = () => world.state.surface !== undefined;
  const events = () => world.gateEvents.map(({ type }) => type);
  let world: GateWorld;
  beforeEach(async () => {
    world = new GateWorld();
    world.serve({ latest_version: '1.0.1' });
    await world.launchGate();
  });

  it('dismisses until the next launch', async () => {
    world.gate.later();
    expect([isShown(), world.state.kind, events()]).toEqual([
      false,
      'optionalUpdate',
      ['shown', 'later-tapped', 'dismissed'],
    ]);
    await world.launchGate();
    expect(isShown()).toBeTrue();
  });

  it('snoozes for the duration, across launches', async () => {
    (await world.launchGate({ snoozeDuration: 2 * HOUR })).later();
    expect(events()).toEqual(['shown', 'later-tapped', 'snoozed']);
    await world.pass(HOUR);
    await world.launchGate();
    await world.pass(HOUR - 1);
    expect(isShown()).toBeFalse();
    await world.pass(1);
    expect(isShown()).toBeTrue();
  });

  it('does not let a clock that is set back stretch a snooze', async () => {
    world.gate.snooze(10 * HOUR);
    world.clock.jump(-100 * HOUR);
    await world.pass(10 * HOUR);
    expect(isShown()).toBeTrue();

    world.gate.snooze(10 * HOUR);
    await world.pass(9 * HOUR);
    await world.launchGate();
    world.clock.jump(-8 * HOUR);
    await world.launchGate();
    expect(isShown()).toBeTrue();
  });

  it('skips a version for good, yet shows the forced gate when it becomes the minimum', async () => {
    world.gate.skipVersion();
    expect(events()).toEqual(['shown', 'skipped']);
    await world.launchGate();
    expect(isShown()).toBeFalse();
    await world.publishPolicy({ latest_version: '1.0.1', min_version: '1.0.1' });
    expect(world.state.surface).toBe('forceUpdate');
  });

  for (const [defer, clear] of [
    ['dismiss', 'clearDismissal'],
    ['snooze', 'clearSnooze'],
    ['skipVersion', 'clearSkippedVersion'],
  ] as const) {
    it(`undoes ${defer}() with ${clear}(), and shows a newer version in spite of it`, async () => {
      world.gate[defer]();
      world.gate[clear]();
      expect(isShown()).toBeTrue();
      await world.launchGate();
      expect(isShown()).toBeTrue();
      world.gate[defer]();
      await world.publishPolicy({ latest_version: '1.0.2' });
      expect(isShown()).toBeTrue();
    });
  }

  it('never flashes a skipped version while slow storage answers', async () => {
    world.gate.skipVersion();
    world.storage.latency = 500;
    const states = collect((await world.launchGate()).state$);
    await world.pass(1000);
    expect(states.map(({ surface }) => surface)).toEqual([undefined]);
    await world.publishPolicy({ latest_version: '2' });
    expect(isShown()).toBeTrue();
  });

  it('shows the notice of maintenance once the offer is out of the way', async () => {
    await world.publishPolicy({
      latest_version: '2',
      maintenance_message: 'Down',
      maintenance_start: world.clock.now() + HOUR,
    });
    const surfaces = [world.state.surface];
    for (let i = 0; i < 2; i++) {
      world.gate.later();
      surfaces.push(world.state.surface);
    }
    expect(surfaces).toEqual(['optionalUpdate', 'maintenanceNotice', undefined]);
  });

  it('opens a record of format 1', async () => {
    const name = 'liveconfig:app:default:updates';
    world.storage.items.set(
      name,
      `{"format":1,"name":"${name}","revision":1,"data":{"skipped":"version 1.0.1","snooze":{"offer":"version 1.0.2","left":7200000,"at":1893452400000}}}`,
    );
    await world.launchGate();
    expect(isShown()).toBeFalse();
    await world.publishPolicy({ latest_version: '1.0.2' });
    expect(isShown()).toBeFalse();
    await world.pass(HOUR);
    expect(isShown()).toBeTrue();
  });
});
