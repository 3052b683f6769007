import fc from 'fast-check';
import { ConfigOptions, ConfigStorage, customKey } from 'ngx-liveconfig/core';
import { settle } from '../../test-support/virtual-clock';
import { current, World } from '../../test-support/world';

type Policy = ConfigOptions['activation'];
type Kind = 'good' | 'bad' | 'missing';

function decode(raw: unknown) {
  if (String(raw).endsWith('bad')) throw new Error('bad');
  return String(raw);
}
const keys = {
  plain: customKey('plain', decode, ''),
  kill: customKey('kill', decode, '', { activation: 'immediate' }),
};

const kind = fc.constantFrom<Kind>('good', 'good', 'bad', 'missing');
const user = fc.constantFrom(undefined, 'ann', 'bob');
const step = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({ type: fc.constant('answer' as const), plain: kind, kill: kind }),
  },
  fc.record({ type: fc.constant('failure' as const) }),
  fc.record({ type: fc.constant('activate' as const) }),
  fc.record({ type: fc.constant('sign-in' as const), user }),
);
const launch = fc.record({ user, steps: fc.array(step, { maxLength: 4 }) });
type Launch = typeof launch extends fc.Arbitrary<infer T> ? T : never;

/** The config's reads wait until they are let through. The installation id is known at once. */
function gated(storage: ConfigStorage) {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  const slow: ConfigStorage = {
    getItem(name) {
      const text = storage.getItem(name);
      return name.endsWith(':config') ? opened.then(() => text) : text;
    },
    setItem: (name, text) => storage.setItem(name, text),
    removeItem: (name) => storage.removeItem(name),
  };
  return { slow, open };
}

/**
 * Runs launches one after the other, and gives what each ends with. In the last but one, storage
 * answers at once, after so many steps, or never. Throws if a user reads another's value.
 */
async function run(activation: Policy, launches: Launch[], timing: 'at once' | 'failing' | number) {
  const world = new World();
  const ends = [];
  let release = 0;
  world.backend.perContext = true;
  for (const [index, { user, steps }] of launches.entries()) {
    const isVaried = index === launches.length - 2;
    const { slow, open } = gated(world.storage);
    const storage = isVaried && typeof timing === 'number' ? slow : world.storage;
    let id = user;
    world.storage.failReads = isVaried && timing === 'failing';
    world.backend.failWith(500);
    const client = await world.launch({ activation, keys, storage, context: { id } });
    const faults: string[] = [];
    for (const key of Object.values(keys)) {
      client.select(key).subscribe((text) => {
        if (text && !text.startsWith(`${id ?? 'guest'} `)) faults.push(`${id} read "${text}"`);
      });
    }

    for (const [position, next] of steps.entries()) {
      if (position === timing) open();
      await world.clock.advance(1);
      world.backend.failWith(500);
      if (next.type === 'activate') client.activate();
      else if (next.type === 'sign-in') await client.setContext({ id: (id = next.user) });
      else if (next.type === 'failure') await client.fetch({ force: true });
      else {
        const text = (kind: Kind) =>
          kind === 'missing' ? null : `${id ?? 'guest'} ${++release} ${kind}`;
        world.backend.error = undefined;
        await world.publish({ plain: text(next.plain), kill: text(next.kill) });
      }
    }
    open();
    await settle();
    throwUnless(faults).toEqual([]);
    const { origin } = current(client.status$);
    ends.push({ values: client.getAll(), fetched: current(client.fetched$).values, origin });
  }
  world.client.destroy();
  return ends;
}

describe('every order of storage, network, sign-in and restart', () => {
  for (const activation of ['immediate', 'manual', 'next-launch'] as const) {
    it(`ends alike wherever storage answers, under the ${activation} policy`, async () => {
      const property = fc.asyncProperty(launch, launch, user, async (first, second, last) => {
        const launches = [first, second, { user: last, steps: [] }];
        const expected = await run(activation, launches, 'at once');
        for (let position = 0; position <= second.steps.length; position++) {
          throwUnless(await run(activation, launches, position)).toEqual(expected);
        }
      });
      await expectAsync(fc.assert(property, { seed: 20300101, numRuns: 150 })).toBeResolved();
    }, 60_000);

    it(`runs as on a first visit and loses nothing while storage fails, under the ${activation} policy`, async () => {
      const property = fc.asyncProperty(launch, launch, user, async (first, second, last) => {
        const third = { user: last, steps: [] };
        const [, during, after] = await run(activation, [first, second, third], 'failing');
        const [firstVisit] = await run(activation, [second], 'at once');
        const withoutReleases = (end: object) => JSON.stringify(end).replace(/ \d+/g, '');
        throwUnless(withoutReleases(during)).toBe(withoutReleases(firstVisit));
        throwUnless(after).toEqual((await run(activation, [first, third], 'at once'))[1]);
      });
      await expectAsync(fc.assert(property, { seed: 20300101, numRuns: 150 })).toBeResolved();
    }, 60_000);
  }
});
