import { describe, test } from 'node:test';
import { released, today } from './libraries.mjs';
import { RECORDS } from './records.mjs';
import { SETUPS, World } from './world.mjs';

for (const [name, record] of Object.entries(RECORDS)) {
  const { app = () => ({}), files = { 'config.json': { text: 'one' } } } = record;

  describe(`today's code opens what the release stored: ${name}`, () => {
    for (const setup of SETUPS) {
      test(setup.title, async (t) => {
        const world = new World(t, setup);
        world.backend.files = { ...files };
        let tab = await world.open(released, app);
        const written = await record.write?.(tab, world);

        // The second launch finds what the first has made of the released records.
        for (let launch = 0; launch < 2; launch++) {
          await tab.close();
          world.backend.isDown = true;
          tab = await world.open(today, app);
          await record.read(tab, world, written);
        }

        world.backend.isDown = false;
        await record.goOn?.(tab, world);
        await tab.close();
        world.assertNoFaults();
      });
    }
  });
}
