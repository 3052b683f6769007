import { library as rc } from './library.mjs';
import { keys, motto } from './app.mjs';
import { readLabel } from './content.mjs';

export const OVERRIDE = 'overridden';
const SOLD_OUT = new rc.AppError('SOLD_OUT');
const PATIENCE = 5 * 60_000;
const WHOLE = ['head', 'note', 'offer', 'tail'];

/** Reads a tab in every public way at every notification. Returns the check, to run at other times. */
export function watchReaders(tab) {
  const { world, config, preferences, gate, errorMessages } = tab;
  const fail = (invariant, problem) => world.fail(invariant, `${tab.name}: ${problem}`);
  const entries = Object.entries(keys);
  const signals = Object.fromEntries(entries.map(([name, key]) => [name, config.signal(key)]));
  const mottoSignal = preferences.signal(motto);
  const textOf = (name, value) => (name === 'banner' ? value?.text : value);
  let last;
  /** The releases last read, since the owner last changed. */
  let reached = {};
  let rollbacks = 0;

  function checkValue(reader, name, text) {
    if (text === '' || (name === 'note' && text === OVERRIDE)) return;
    const label = readLabel(text);
    const release = world.backend.releases[label?.number - 1];
    if (!release || (name === 'banner' && release.isBad)) {
      fail('valid', `${reader} gave ${JSON.stringify(text)} for "${name}"`);
    } else if (label.owner !== tab.owner) {
      fail('own', `${reader} gave ${tab.owner} "${text}" for "${name}"`);
    }
  }

  function checkMotto(reader, text) {
    const { user } = tab.visitor;
    const author = readLabel(text)?.owner;
    if (text !== '' && author !== user) {
      fail(author ? 'own' : 'valid', `${reader} gave ${user} the preference "${text}"`);
    }
  }

  function checkSnapshot(reader, read) {
    const seen = Object.fromEntries(entries.map(([name]) => [name, textOf(name, read(name))]));
    for (const [name, text] of Object.entries(seen)) checkValue(reader, name, text);
    const release = world.backend.releases[readLabel(seen.head)?.number - 1];
    // Outside the experiment "offer" has its default, and a bad banner leaves an earlier one.
    const isExcused = (name) =>
      (name === 'offer' && seen.offer === '') || (name === 'note' && seen.note === OVERRIDE);
    const names = release?.isBad ? WHOLE : [...WHOLE, 'banner'];
    if (names.some((name) => seen[name] !== seen.head && !isExcused(name))) {
      fail('whole', `${reader} gave ${JSON.stringify(seen)}`);
    }
    return JSON.stringify(seen);
  }

  /** `kill` is immediate, so not even a rollback or a pin may take it back. */
  function checkOrder() {
    const { backend, clock, setup } = world;
    const id = tab.askerId();
    if (reached.owner !== tab.owner) reached = { owner: tab.owner, id };
    // A guest's id gives way to one that storage turns out to hold, and with it comes that owner's
    // cache. Only a template is the same for both, so its immediate keys must not go back.
    if (reached.id !== id && setup.source !== 'shared') {
      reached = {
        owner: tab.owner,
        id,
        kill: setup.source === 'template' ? reached.kill : undefined,
      };
    }
    for (const name of ['kill', 'head']) {
      const [from, to] = [reached[name], readLabel(config.get(keys[name]))?.number];
      reached[name] = to ?? from;
      if (!(to < from) || (name === 'head' && config.status().pinned)) continue;
      // No wait can have begun before the newer release, and a clock that moves ends a wait.
      const { at } = backend.releases[from - 1];
      if (backend.lagged.size && (clock.elapsed - at >= PATIENCE || clock.jumpedAt >= at)) continue;
      // The event of a rollback follows its values.
      const before = rollbacks;
      queueMicrotask(() => {
        if (name === 'head' && rollbacks > before) return;
        fail('forward', `"${name}" went from release ${from} back to ${to}`);
      });
    }
  }

  function check() {
    if (tab.isGone) return;
    const got = checkSnapshot('get', (name) => config.get(keys[name]));
    const signalled = checkSnapshot('signal', (name) => signals[name]());
    if (got !== signalled) fail('whole', `get gave ${got}, but signals ${signalled}`);
    if (got !== last) world.note('read', tab.name, (last = got));
    checkOrder();
    checkMotto('get', preferences.get(motto));
    checkMotto('signal', mottoSignal());
    const message = errorMessages.textOf(SOLD_OUT);
    if (readLabel(message)) checkValue('textOf', 'error_messages', message);
    const offer = gate.state().message;
    if (readLabel(offer)) checkValue('the gate', 'update_policy', offer);
  }

  for (const [name, key] of entries) {
    config.select(key).subscribe((value) => {
      checkValue('select', name, textOf(name, value));
      if (value !== config.get(key)) fail('whole', `select and get differ for "${name}"`);
      check();
    });
  }
  preferences.select(motto).subscribe((text) => checkMotto('select', text));
  for (const changes$ of [config.status$, config.active$, gate.state$]) changes$.subscribe(check);
  config.events$.subscribe(({ type, error }) => world.note(`event ${type}`, tab.name, error?.code));
  config.events$.subscribe(({ type }) => type === 'rolled-back' && rollbacks++);
  return check;
}
