import { booleanKey } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { GateWorld } from '../../test-support/gate-world';
import { takeUrgentValues } from './urgent-values';

describe('a template without its compiler', () => {
  it('passes a kill switch, and does not open the gate by a policy that it cannot evaluate', async () => {
    const world = new GateWorld();
    const killed = booleanKey('killed', false, { activation: 'immediate' });
    const parameters = {
      killed: { defaultValue: { value: 'true' } },
      update_policy: { conditionalValues: { old: { value: '{"min_version":"2.0.0"}' } } },
    };
    const source: ɵEngine['source'] = {
      perContext: true,
      async fetch({ context, ɵengine }) {
        if (context.id === 'ann') return { values: { update_policy: { min_version: '2.0.0' } } };
        takeUrgentValues(ɵengine!, { values: { parameters } });
        throw new Error('The chunk is gone.');
      },
    };
    await world.launchGate({}, { source, keys: [killed], context: { id: 'ann' } });
    await world.pass(1000);
    await world.client.setContext({ id: 'bob' });
    await world.pass(0);
    expect([world.client.get(killed), world.state.isBlocking]).toEqual([true, true]);
  });
});
