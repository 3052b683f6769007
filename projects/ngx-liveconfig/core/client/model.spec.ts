import fc from 'fast-check';
import { ConfigOptions, numberKey } from 'ngx-liveconfig/core';
import { current, World } from '../../test-support/world';

type Values = Partial<Record<Name, number | 'bad'>>;
type Name = (typeof NAMES)[number];
type Policy = NonNullable<ConfigOptions['activation']>;

const NAMES = ['a', 'b', 'kill'] as const;
const keys = {
  a: numberKey('a', -1),
  b: numberKey('b', -1),
  kill: numberKey('kill', -1, { activation: 'immediate' }),
};

interface State {
  user: string;
  fetched: Values;
  active: Values;
  shown: Record<Name, number>;
}

/** What the rules say, with none of the client's machinery. */
class Model {
  state = Model.empty('u1');
  disk?: State;
  diskWorks = true;

  constructor(private readonly policy: Policy) {}

  static empty(user: string): State {
    return { user, fetched: {}, active: {}, shown: { a: -1, b: -1, kill: -1 } };
  }

  receive(values: Values) {
    this.state.fetched = values;
    this.show(this.policy === 'immediate' ? NAMES : ['kill']);
    this.save();
  }

  activate() {
    if (this.pending().length === 0) return;
    this.show(NAMES);
    this.save();
  }

  switchTo(user: string) {
    if (user === this.state.user) return;
    this.state = Model.empty(user);
    this.disk = undefined;
  }

  restart() {
    this.state = structuredClone(this.disk) ?? Model.empty(this.state.user);
    if (this.policy === 'next-launch') this.activate();
  }

  pending() {
    return NAMES.filter((name) => this.state.fetched[name] !== this.state.active[name]);
  }

  private show(names: readonly Name[]) {
    for (const name of names) {
      const value = (this.state.active[name] = this.state.fetched[name]);
      if (value !== 'bad') this.state.shown[name] = value ?? -1;
    }
  }

  private save() {
    if (this.diskWorks) this.disk = structuredClone(this.state);
  }
}

const value = fc.constantFrom<number | 'bad'>(1, 2, 3, 'bad');
const values = fc.record({ a: value, b: value, kill: value }, { requiredKeys: [] });
const answer = fc.option(values, { nil: undefined, freq: 4 });
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ type: fc.constant('fetch' as const), answer }) },
  fc.record({ type: fc.constant('activate' as const) }),
  fc.record({ type: fc.constant('user' as const), user: fc.constantFrom('u1', 'u2'), answer }),
  fc.record({ type: fc.constant('disk' as const), works: fc.boolean() }),
  fc.record({ type: fc.constant('restart' as const), answer }),
);

describe('any order of fetch, activate, change of user, storage failure and restart', () => {
  for (const activation of ['immediate', 'manual', 'next-launch'] as const) {
    for (const latency of [undefined, 10]) {
      it(`agrees with a simple model under the ${activation} policy and ${latency ? 'slow' : 'synchronous'} storage`, async () => {
        const property = fc.asyncProperty(
          fc.array(step, { maxLength: 25, size: 'max' }),
          async (steps) => {
            const world = new World();
            const model = new Model(activation);
            world.backend.perContext = true;
            world.storage.latency = latency;
            const launch = () =>
              world.launch({ activation, keys, context: { id: model.state.user } });

            for (const next of [{ type: 'restart', answer: undefined } as const, ...steps]) {
              if ('answer' in next) {
                world.backend.values = next.answer ?? {};
                world.backend.error = next.answer ? undefined : new Error('down');
              }
              if (next.type === 'fetch') await world.client.fetch({ force: true });
              if (next.type === 'disk') world.storage.failWrites = !(model.diskWorks = next.works);
              if (next.type === 'activate') {
                throwUnless([...world.client.activate()].sort()).toEqual(model.pending());
                model.activate();
              }
              if (next.type === 'user') {
                model.switchTo(next.user);
                void world.client.setContext({ id: next.user });
                await world.client.fetch({ force: true });
              }
              if (next.type === 'restart') {
                model.restart();
                await launch();
              }
              if ('answer' in next && next.answer) model.receive(next.answer);
              await world.clock.advance(50);

              throwUnless(world.client.getAll()).toEqual(model.state.shown);
              throwUnless([...current(world.client.pendingKeys$)].sort()).toEqual(model.pending());
            }
            world.client.destroy();
          },
        );
        await expectAsync(fc.assert(property, { seed: 20300101, numRuns: 120 })).toBeResolved();
      }, 60_000);
    }
  }
});
