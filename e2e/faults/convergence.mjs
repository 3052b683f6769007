import { library as rc } from './library.mjs';
import { keys, motto } from './app.mjs';
import { readLabel } from './content.mjs';
import { kindOf } from './disk.mjs';
import { drawSignature, placeOf } from './owner.mjs';

// Above the longest backoff, five minutes, after a stalled request and a silent stream.
const PATIENCE = 8 * 60_000;
// Above the slowest storage call, answer and timeout.
const QUIET = 15_000;
const NO_FAULTS = { kinds: [], rate: 0 };

const numberOf = (text) => readLabel(text)?.number;

/** The first tab of each source and environment. */
const firstsOf = (tabs) => tabs.filter((tab) => tab === peersOf(tabs, tab)[0]);
const peersOf = (tabs, { visitor }) =>
  tabs.filter((tab) => placeOf(tab.visitor) === placeOf(visitor));

/** Whether an offline launch depends on a record. */
function isNeededBy({ visitor }, name) {
  const kinds = visitor.user === 'guest' ? ['config', 'installation'] : ['config'];
  return name.includes(`:${visitor.environment}:`) && kinds.includes(kindOf(name));
}

/** Waits until no tab has a problem. `nudge` is what the app itself owes, such as `activate()`. */
async function eventually(world, problemOf, nudge) {
  const end = world.clock.elapsed + PATIENCE;
  while (!world.failure) {
    world.tabs.forEach(nudge);
    await world.wait(0);
    const tab = world.tabs.find(problemOf);
    if (!tab) return;
    if (world.clock.elapsed > end) world.fail('converges', `${tab.name}: ${problemOf(tab)}`);
    else await world.wait(5000);
  }
}

function catchUp(world, { isAfterFaults }) {
  const { backend, setup } = world;
  const problemOf = ({ config, gate, errorMessages, visitor }) => {
    const status = config.status();
    const seen = {
      kill: numberOf(config.get(keys.kill)),
      gate: Number(gate.state().latestVersion?.split('.')[2]),
      message: numberOf(errorMessages.textOf(new rc.AppError('SOLD_OUT'))),
      ...(!(isAfterFaults && status.rolledBack) && { head: numberOf(config.get(keys.head)) }),
    };
    // Nothing tells a tab that a release it had not passed yet is old. If it only listens for pings,
    // it keeps what a lagging edge gave it, whole, until the next one.
    const isMisled =
      isAfterFaults &&
      setup.updates.join() === 'realtime' &&
      backend.lagged.has(`${placeOf(visitor)}/${seen.kill}`);
    const due = isMisled ? seen.kill : backend.latest;
    const isBehind = Object.values(seen).some((number) => number !== due);
    const isLost = setup.updates.includes('realtime') && !/open|standby/.test(status.connection);
    if (!isBehind && !isLost && !status.loading && status.fetch !== 'failed') return undefined;
    return `release ${backend.latest} is out, but it has ${JSON.stringify({ ...seen, status })}`;
  };
  return eventually(world, problemOf, ({ config }) => {
    if (setup.activation !== 'immediate') config.activate();
    if (!setup.updates.length && numberOf(config.get(keys.kill)) !== backend.latest) {
      void config.fetch();
    }
  });
}

/** Preferences load on request, and stop retrying after ten failures, so the app asks. */
function syncPreferences(world) {
  const problemOf = ({ preferences, visitor: { user } }) => {
    const [own, saved] = [preferences.get(motto), world.backend.preferenceOf(user, 'motto') ?? ''];
    const { sync } = preferences.status();
    if (user === 'guest' || (own === saved && sync === 'synced')) return undefined;
    return `its preference is "${own}" and ${sync}, and the backend's is "${saved}"`;
  };
  return eventually(world, problemOf, (tab) => problemOf(tab) && tab.preferences.reload());
}

/** Tabs that are behind do their worst, and then each owner must find the newest without network. */
async function relaunchOffline(world) {
  const { backend, tabs, setup } = world;
  const firsts = firstsOf(tabs);
  const others = tabs.filter((tab) => !firsts.includes(tab));
  const fetchIn = ({ config }) => void config.fetch({ force: true });
  backend.release({});
  others.forEach(fetchIn);
  await world.wait(1000);
  backend.faults = { kinds: ['reorder'], rate: 1 };
  if (world.chance.network.next() < 0.5) others.forEach(fetchIn);
  await world.wait(20);
  backend.faults = NO_FAULTS;
  backend.release({});
  await eventually(
    world,
    (tab) =>
      firsts.includes(tab) && numberOf(tab.config.get(keys.kill)) !== backend.latest && 'behind',
    (tab) => firsts.includes(tab) && fetchIn(tab),
  );
  for (const { config } of others) config.activate();
  await world.wait(QUIET);

  const closed = tabs.splice(0);
  for (const tab of closed) tab.close();
  world.network.setOnline(false);
  for (const [index, first] of firsts.entries()) {
    await world.launch(index, { ...first.visitor, signature: drawSignature(world.chance.browser) });
    await world.wait(1000);
    const found = numberOf(tabs[index].config.get(keys.kill));
    // Tabs that do not talk can only keep order in a store that they can read as they write.
    const mayLag =
      setup.storage === 'asynchronous' &&
      !setup.updates.length &&
      peersOf(closed, first).length > 1;
    // A record with a higher format cannot be told from a newer app's, so it stays and is not read.
    const isLeftAlone =
      [...world.localDisk.raised, ...world.durableDisk.raised].some((name) =>
        isNeededBy(first, name),
      ) &&
      world.trace.some(
        ([, kind, by, code]) =>
          kind === 'event storage-issue' && by === tabs[index].name && code === 'storage-newer',
      );
    if (found !== backend.latest && !(mayLag && found === backend.latest - 1) && !isLeftAlone) {
      world.fail(
        'converges',
        `storage holds release ${found} for ${first.owner}, not ${backend.latest}`,
      );
    }
  }
}

/** Stops every fault, and checks that the tabs, the backend and storage come to agree. */
export async function converge(world) {
  const { backend, localDisk, durableDisk, tabs } = world;
  world.note('the faults stop');
  backend.faults = localDisk.faults = durableDisk.faults = NO_FAULTS;
  world.network.setOnline(true);
  await world.wait(QUIET);
  for (const tab of tabs) {
    tab.setHidden(false);
    for (const release of tab.releases) release();
    tab.get(rc.ConfigPin).unpin();
  }
  // No ping helps here: what was missed during the faults has to be made up for.
  await catchUp(world, { isAfterFaults: true });
  await syncPreferences(world);

  world.note('a release follows');
  // For each source and environment, storage holds the config of one user.
  for (const tab of tabs) {
    const { user } = peersOf(tabs, tab)[0].visitor;
    if (tab.visitor.user !== user) tab.become({ user });
  }
  backend.release({});
  await catchUp(world, { isAfterFaults: false });
  world.note('a last release and an offline launch follow');
  if (!world.failure) await relaunchOffline(world);
}
