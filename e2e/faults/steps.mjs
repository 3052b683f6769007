import { library as rc } from './library.mjs';
import { ErrorHandler } from '@angular/core';
import { keys, motto } from './app.mjs';
import { NETWORK_FAULTS } from './backend.mjs';
import { DAMAGE, STORAGE_FAULTS } from './disk.mjs';
import { APPS, BASES, drawSignature, ENVIRONMENTS, USERS } from './owner.mjs';
import { OVERRIDE } from './readers.mjs';
import { APP_CRASH } from './tab.mjs';

const [HOUR, YEAR] = [3_600_000, 365 * 24 * 3_600_000];

function faultsOf(all, { pick }) {
  return { kinds: pick([all, [pick(all)], [pick(all), pick(all)]]), rate: pick([0, 0.3, 0.7, 1]) };
}

async function restart(world, index, change, isKilled = false) {
  const tab = world.tabs[index];
  tab.close({ isKilled });
  await world.launch(index, { ...tab.visitor, ...change });
  return change;
}

const another = (choices, own) => choices.find((choice) => choice !== own);

/** Each step is `[weight, action]`. An action returns what it chose, for the list of steps. */
export const STEPS = {
  release: [
    8,
    ({ world, chance }) => {
      const traits = { isBad: chance.next() < 0.25, isForced: chance.next() < 0.15 };
      world.backend.release(traits);
      return world.backend.releases.at(-1);
    },
  ],
  'network faults': [
    5,
    ({ world, chance }) => (world.backend.faults = faultsOf(NETWORK_FAULTS, chance)),
  ],
  'storage faults': [
    3,
    ({ world, chance }) => {
      const { localDisk, durableDisk } = world;
      const faults = faultsOf(STORAGE_FAULTS, chance);
      const disks = chance.pick([[localDisk], [durableDisk], [localDisk, durableDisk]]);
      for (const disk of disks) disk.faults = faults;
      return { ...faults, on: disks.map((disk) => (disk === localDisk ? 'local' : 'durable')) };
    },
  ],
  'damage and restart': [
    4,
    async ({ world, chance, tab, index }) => {
      const how = chance.pick(DAMAGE);
      tab.close();
      for (const disk of [world.localDisk, world.durableDisk]) disk.damage(how, chance);
      await world.launch(index, tab.visitor);
      return how;
    },
  ],
  'cut streams': [
    1,
    ({ world, chance }) => {
      const how = chance.pick(['reset', 'hangUp', 'silence']);
      world.backend.cutStreams(how);
      return how;
    },
  ],
  'set online': [
    2,
    ({ world: { network } }) => {
      network.setOnline(!network.online$.value);
      return network.online$.value;
    },
  ],
  'jump the clock': [
    2,
    ({ world, chance }) => {
      const by = chance.pick([-1, 1]) * chance.pick([500, 30_000, HOUR, YEAR]);
      world.clock.jump(by);
      return by;
    },
  ],
  'switch user': [
    5,
    ({ world, chance, tab }) => {
      const user = chance.pick(USERS);
      const tabs = chance.pick([[tab], world.tabs]);
      for (const one of tabs) one.become({ user });
      return { user, tabs: tabs.length };
    },
  ],
  'switch environment': [
    4,
    ({ world, chance, tab }) => {
      const environment = another(ENVIRONMENTS, tab.visitor.environment);
      const change = { environment, ...(chance.next() < 0.25 && { user: chance.pick(USERS) }) };
      const tabs = chance.pick([[tab], world.tabs]);
      for (const one of tabs) one.become(change);
      return { ...change, tabs: tabs.length };
    },
  ],
  'restart in another environment': [
    2,
    ({ world, tab, index }) =>
      restart(world, index, { environment: another(ENVIRONMENTS, tab.visitor.environment) }),
  ],
  'restart on another address': [
    4,
    ({ world, chance, tab: { visitor }, index }) => {
      const changes = [{ app: another(APPS, visitor.app) }, { base: another(BASES, visitor.base) }];
      return restart(world, index, chance.pick(changes));
    },
  ],
  'restart with a new signature': [
    2,
    ({ world, chance, index }) => restart(world, index, { signature: drawSignature(chance) }),
  ],
  'lag behind a release': [
    2,
    async ({ world, chance }) => {
      const fetchAll = () => world.tabs.forEach(({ config }) => void config.fetch({ force: true }));
      world.backend.release({});
      fetchAll();
      await world.wait(chance.pick([15, 100]));
      world.backend.faults = { kinds: ['lagging-edge'], rate: chance.pick([0.5, 1]) };
      fetchAll();
      return world.backend.faults.rate;
    },
  ],
  reload: [3, ({ world, index }) => restart(world, index)],
  'kill and restart': [
    2,
    ({ world, chance, index }) => restart(world, index, { user: chance.pick(USERS) }, true),
  ],
  'reload and restore the sign-in': [
    2,
    async ({ world, chance, tab, index }) => {
      await restart(world, index, { user: 'guest' });
      await world.wait(chance.pick([0, 2, 200]));
      world.tabs[index].become({ user: tab.visitor.user });
    },
  ],
  'crash twice': [
    1,
    async ({ world, index }) => {
      for (let launch = 0; launch < 2; launch++) {
        await restart(world, index);
        await world.wait(100);
        world.tabs[index].get(ErrorHandler).handleError(APP_CRASH);
        await world.wait(100);
      }
    },
  ],
  'hide or show': [2, ({ tab }) => tab.setHidden(!tab.document.hidden)],
  fetch: [3, ({ tab, chance }) => void tab.config.fetch({ force: chance.next() < 0.7 })],
  fetchAndActivate: [2, ({ tab }) => void tab.config.fetchAndActivate({ force: true })],
  activate: [3, ({ tab }) => tab.config.activate().length],
  hold: [1, ({ tab }) => tab.releases.push(rc.holdActivation({ injector: tab.app.injector }))],
  'end a hold': [1, ({ tab }) => tab.releases.pop()?.()],
  pin: [1, ({ tab, chance }) => tab.get(rc.ConfigPin).pin(chance.pick([20_000, HOUR]))],
  unpin: [1, ({ tab }) => tab.get(rc.ConfigPin).unpin()],
  rollback: [2, ({ tab }) => tab.get(rc.ConfigRollback).rollback()],
  override: [1, ({ tab }) => tab.get(rc.ConfigOverrides).set(keys.note, OVERRIDE)],
  'clear overrides': [1, ({ tab }) => tab.get(rc.ConfigOverrides).clearAll()],
  'decide on the experiment': [
    2,
    ({ tab, chance }) => {
      const experiments = tab.get(rc.Experiments);
      const [{ id, variants } = {}] = experiments.all();
      const how = chance.pick(['accept', 'decline', 'force']);
      if (id) experiments[how](id, chance.pick([...variants, undefined]));
      return how;
    },
  ],
  'put off the update': [1, ({ tab, chance }) => tab.gate[chance.pick(['later', 'skipVersion'])]()],
  'show an error': [1, ({ tab }) => tab.errorMessages.show(new rc.AppError('SOLD_OUT'))],
  'set a preference': [
    3,
    ({ world, tab }) => {
      const text = `${tab.visitor.user}/${world.trace.length}`;
      tab.preferences.set(motto, text);
      return text;
    },
  ],
};
