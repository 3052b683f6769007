import { createChance } from './chance.mjs';
import { converge } from './convergence.mjs';
import { APPS, BASES, ENVIRONMENTS, USERS } from './owner.mjs';
import { STEPS } from './steps.mjs';
import { World } from './world.mjs';

const LENGTHS = [6, 10, 20];
const PAUSES = [0, 0, 3, 15, 40, 150, 1000, 4000, 12_000, 40_000];
const WEIGHTED = Object.entries(STEPS).flatMap(([name, [weight]]) => Array(weight).fill(name));

/** The choices that exclude each other. Every other feature is on in every schedule. */
function drawSetup({ pick }) {
  return {
    source: pick(['shared', 'per-user', 'headers', 'template', 'template']),
    storage: pick(['persistence', 'persistence', 'synchronous', 'asynchronous']),
    updates: pick([
      ['realtime', 'polling'],
      ['realtime', 'polling'],
      ['realtime'],
      ['polling'],
      [],
    ]),
    activation: pick(['immediate', 'immediate', 'manual', 'next-launch', 'when-hidden']),
    enrolment: pick(['automatic', 'manual']),
    minimumFetchInterval: pick([0, 0, 30_000]),
    tabs: pick([1, 2, 2, 3]),
    visitor: {
      base: pick(BASES),
      app: pick(APPS),
      signature: '',
      environment: pick(ENVIRONMENTS),
      user: pick(USERS),
    },
    steps: pick(LENGTHS),
  };
}

/** Runs the schedule of a seed, without the steps whose numbers are in `skipped`. */
export async function runSchedule(seed, loopback, skipped = []) {
  const setup = drawSetup(createChance(seed, 'setup'));
  const world = new World(seed, setup, loopback);
  const steps = [];
  try {
    world.backend.release({});
    for (let index = 0; index < setup.tabs; index++) await world.launch(index, setup.visitor);
    for (let number = 1; number <= setup.steps && !world.failure; number++) {
      if (skipped.includes(number)) continue;
      const chance = createChance(seed, `step ${number}`);
      const [name, index] = [chance.pick(WEIGHTED), chance.below(setup.tabs)];
      const step = { number, name, index, pause: chance.pick(PAUSES) };
      steps.push(step);
      world.note(`step ${name}`, `tab ${index}`);
      step.choice = await STEPS[name][1]({ world, chance, index, tab: world.tabs[index] });
      await world.wait(step.pause);
    }
    if (!world.failure) await converge(world);
  } catch (error) {
    world.fail('no throw', error);
  }
  await world.close();
  return { seed, setup, steps, skipped, failure: world.failure, trace: world.trace };
}

/** Leaves out every step of a failed run without which the same invariant still breaks. */
export async function shrink(run, loopback) {
  let shortest = run;
  for (let number = run.setup.steps; number > 0; number--) {
    const attempt = await runSchedule(run.seed, loopback, [...shortest.skipped, number]);
    if (attempt.failure?.invariant === run.failure.invariant) shortest = attempt;
  }
  return shortest;
}
