import { provideLocationMocks } from '@angular/common/testing';
import { RemoteConfigFeature, withRealtime } from 'ngx-liveconfig';
import { UpdateGate, withUpdateGate } from 'ngx-liveconfig/updates';
import { throwError } from 'rxjs';
import { TabWorld } from '../../test-support/tab-world';
import { MINUTE } from '../../test-support/world';

const closed = { update_policy: { maintenance_mode: true } };

describe('the gate in several tabs', () => {
  let world: TabWorld;
  beforeEach(() => (world = new TabWorld()));
  afterEach(() => world.closeAll());

  async function open(id: string, ...features: RemoteConfigFeature[]) {
    const tab = world.open([withUpdateGate({ currentVersion: '1' }), ...features], {
      options: { context: { id } },
      providers: provideLocationMocks(),
    });
    await world.advance(1000);
    return { ...tab, gate: tab.injector.get(UpdateGate) };
  }

  async function ask({ gate }: { gate: UpdateGate }, values: Record<string, unknown>) {
    world.backend.values = values;
    void gate.checkNow();
    await world.advance(1000);
  }

  /** What a launch finds that has no cache of its own and no backend. */
  async function blocksNextUser() {
    await world.closeAll();
    world.backend.failWith(503);
    return (await open('next')).gate.state().isBlocking;
  }

  for (const latency of [undefined, 50]) {
    describe(latency ? 'with slow storage' : 'with synchronous storage', () => {
      beforeEach(() => {
        world.storage.latency = latency;
        world.backend.perContext = true;
      });

      it('stores a policy again that came back after another tab saw it lifted', async () => {
        world.backend.values = closed;
        const [first, second] = [await open('a'), await open('a')];
        await ask(second, {});
        await ask(first, closed);
        expect(await blocksNextUser()).toBeTrue();
      });

      it('lets go of a policy that only another tab has seen', async () => {
        const [first, second] = [await open('a'), await open('a')];
        await ask(second, closed);
        await ask(first, {});
        expect(await blocksNextUser()).toBeFalse();
      });

      it('keeps a policy over the slow answer to an earlier request', async () => {
        const [first, second] = [await open('a'), await open('a')];
        world.backend.latency = 5000;
        await ask(first, {});
        world.backend.latency = 0;
        await ask(second, closed);
        await world.advance(5000);
        expect(await blocksNextUser()).toBeTrue();
      });
    });
  }

  it('notices a policy while a hidden tab leads and its stream is down', async () => {
    const realtime = () => withRealtime({ connect: () => throwError(() => new Error('down')) });
    const leader = await open('a', realtime());
    const follower = await open('a', realtime());
    leader.page.setHidden(true);
    expect(follower.config.status().connection).toBe('standby');
    world.backend.values = closed;
    await world.advance(MINUTE);
    expect(follower.gate.state().kind).toBe('maintenance');
  });
});
