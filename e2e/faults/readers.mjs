import { library as rc } from './library.mjs';
import { keys, motto } from './app.mjs';
import { readLabel } from './content.mjs';

export const OVERRIDE = 'overridden';
const SOLD_OUT = new rc.AppError('SOLD_OUT');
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

  function checkValue(reader, name, text) {
    if (text === '' || (name === 'note' && text === OVERRIDE)) return;
    const label = readLabel(text);
    const release = world.backend.releases[label?.number - 1];
    const owner = world.setup.source === 'shared' ? 'all' : tab.user;
    if (!release || (name === 'banner' && release.isBad)) {
      fail('valid', `${reader} gave ${JSON.stringify(text)} for "${name}"`);
    } else if (label.user !== owner) {
      fail('own user', `${reader} gave ${tab.user} "${text}" for "${name}"`);
    }
  }

  function checkMotto(reader, text) {
    const author = readLabel(text)?.user;
    if (text !== '' && author !== tab.user) {
      fail(author ? 'own user' : 'valid', `${reader} gave ${tab.user} the preference "${text}"`);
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

  function check() {
    if (tab.isGone) return;
    const got = checkSnapshot('get', (name) => config.get(keys[name]));
    const signalled = checkSnapshot('signal', (name) => signals[name]());
    if (got !== signalled) fail('whole', `get gave ${got}, but signals ${signalled}`);
    if (got !== last) world.note('read', tab.name, (last = got));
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
  return check;
}
