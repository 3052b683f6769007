import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Subject } from 'rxjs';
import { released, today } from './libraries.mjs';
import { SETUPS, World } from './world.mjs';

const INTERVAL = 60_000;
const SOON = 2000;

const valuesWith = (text) => ({ text, update_policy: { latest_version: '2.0.0' } });
const text = ({ config }) => config.getByName('text');
const theme = ({ rc }) => rc.preference(rc.stringKey('theme', 'light'), { scope: 'local' });

const appWith = (follow) => (rc) => ({
  features: [
    follow(rc),
    rc.withOverrides({ enabled: true }),
    rc.withUpdateGate({ currentVersion: '1.0.0' }),
  ],
  providers: [rc.providePreferences()],
});
const polling = appWith((rc) => rc.withPolling({ interval: INTERVAL }));

// The tab that opens first leads.
for (const first of ['released', 'new']) {
  for (const setup of SETUPS) {
    async function openBoth(t, app) {
      const world = new World(t, setup);
      world.backend.serve(valuesWith('one'));
      const opened = await world.open(first === 'released' ? released : today, app);
      const second = await world.open(first === 'released' ? today : released, app);
      const [old, fresh] = first === 'released' ? [opened, second] : [second, opened];
      return { world, old, fresh, backend: world.backend, clock: world.clock };
    }

    describe(`two tabs, the ${first} one first, ${setup.title}`, () => {
      test('an answer to the released tab reaches the new one', async (t) => {
        // With a function for its headers, today's source is per user, and in another group of tabs.
        const app = (rc) => ({ ...polling(rc), source: rc.httpSource('config.json') });
        const { world, old, fresh, backend, clock } = await openBoth(t, app);
        for (const next of ['two', 'three']) {
          backend.serve(valuesWith(next));
          void old.config.fetch({ force: true });
          await clock.advance(SOON);
          assert.deepEqual([text(old), text(fresh)], [next, next]);
        }
        world.assertNoFaults();
      });

      test('both follow the backend by polling', async (t) => {
        const { world, old, fresh, backend, clock } = await openBoth(t, polling);
        for (const next of ['two', 'three']) {
          backend.serve(valuesWith(next));
          await clock.advance(1.5 * INTERVAL);
          assert.deepEqual([text(old), text(fresh)], [next, next]);
        }
        world.assertNoFaults();
      });

      test('both follow the backend when only leaders listen for pushes', async (t) => {
        const pushes = new Subject();
        const app = appWith((rc) => rc.withRealtime(pushes, { leaderOnly: true, randomDelay: 0 }));
        const { world, old, fresh, backend, clock } = await openBoth(t, app);
        backend.serve(valuesWith('two'));
        pushes.next();
        await clock.advance(SOON);
        assert.deepEqual([text(old), text(fresh)], ['two', 'two']);
        world.assertNoFaults();
      });

      test("choices made in the released tab are there at today's next launch", async (t) => {
        const { world, old, fresh } = await openBoth(t, polling);
        old.service('Preferences').set(theme(old), 'dark');
        old.service('ConfigOverrides').set('text', 'mine');
        old.service('UpdateGate').skipVersion();
        await old.close();
        // The new tab has the last word with storage.
        await fresh.fetch();
        await fresh.close();

        const next = await world.open(today, polling);
        assert.equal(next.service('Preferences').get(theme(next)), 'dark');
        assert.equal(text(next), 'mine');
        assert.equal(next.service('UpdateGate').state().surface, undefined);
        next.service('UpdateGate').clearSkippedVersion();
        assert.equal(next.service('UpdateGate').state().surface, 'optionalUpdate');
        world.assertNoFaults();
      });

      test('the release starts again offline with its values and its id', async (t) => {
        const { world, old, fresh, backend } = await openBoth(t, polling);
        const id = await old.id();
        await old.close();
        backend.serve(valuesWith('two'));
        await fresh.fetch();
        await fresh.close();

        backend.isDown = true;
        const next = await world.open(released, polling);
        // Today's code need not keep the released records up to date.
        assert.match(String(text(next)), /^(one|two)$/);
        assert.equal(await next.id(), id);
        world.assertNoFaults();
      });
    });
  }
}
