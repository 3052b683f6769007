import { library as rc } from './library.mjs';
import { keys, motto } from './app.mjs';
import { readLabel } from './content.mjs';

// Above the longest backoff, five minutes, after a stalled request and a silent stream.
const PATIENCE = 8 * 60_000;
// Above the slowest storage call, answer and timeout.
const QUIET = 15_000;
const NO_FAULTS = { kinds: [], rate: 0 };

const numberOf = (text) => readLabel(text)?.number;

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

function catchUp(world, { mayBeRolledBack }) {
  const { backend, setup } = world;
  const problemOf = ({ config, gate, errorMessages }) => {
    const status = config.status();
    const seen = {
      kill: numberOf(config.get(keys.kill)),
      gate: Number(gate.state().latestVersion?.split('.')[2]),
      message: numberOf(errorMessages.textOf(new rc.AppError('SOLD_OUT'))),
      ...(!(mayBeRolledBack && status.rolledBack) && { head: numberOf(config.get(keys.head)) }),
    };
    const isBehind = Object.values(seen).some((number) => number !== backend.latest);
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
  const problemOf = ({ preferences, user }) => {
    const [own, saved] = [preferences.get(motto), world.backend.preferenceOf(user, 'motto') ?? ''];
    const { sync } = preferences.status();
    if (user === 'guest' || (own === saved && sync === 'synced')) return undefined;
    return `its preference is "${own}" and ${sync}, and the backend's is "${saved}"`;
  };
  return eventually(world, problemOf, (tab) => problemOf(tab) && tab.preferences.reload());
}

/** Tabs that are behind do their worst, and then a launch without network must find the newest. */
async function relaunchOffline(world) {
  const { backend, tabs, setup } = world;
  const [first, ...others] = tabs;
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
    (tab) => tab === first && numberOf(first.config.get(keys.kill)) !== backend.latest && 'behind',
    (tab) => tab === first && fetchIn(first),
  );
  for (const { config } of others) config.activate();
  await world.wait(QUIET);

  for (const tab of tabs.splice(0)) tab.close();
  world.network.setOnline(false);
  await world.launch(0, first.user);
  await world.wait(1000);
  const found = numberOf(tabs[0].config.get(keys.kill));
  // Tabs that do not talk can only keep order in a store that they can read as they write.
  const mayLag = setup.storage === 'asynchronous' && !setup.updates.length && others.length;
  if (found !== backend.latest && !(mayLag && found === backend.latest - 1)) {
    world.fail('converges', `storage holds release ${found}, not ${backend.latest}`);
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
  await catchUp(world, { mayBeRolledBack: true });
  await syncPreferences(world);

  world.note('a release follows');
  // Storage holds the config of one user. A guest's would need the installation id, which is
  // written once and so may have been lost to a fault.
  const user = tabs[0].user === 'guest' ? 'ann' : tabs[0].user;
  for (const tab of tabs) if (tab.user !== user) tab.signIn(user);
  backend.release({});
  await catchUp(world, { mayBeRolledBack: false });
  world.note('a last release and an offline launch follow');
  if (!world.failure) await relaunchOffline(world);
}
