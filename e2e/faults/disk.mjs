export const STORAGE_FAULTS = ['hang', 'slow', 'full', 'throw'];
export const DAMAGE = ['cut', 'garbage', 'swap', 'reshape', 'reshape', 'reshape', 'erase'];

export const kindOf = (name) => name.split(':')[3];

/** Values of the same kind as a part, which no check of its shape could tell from it. */
function lookalikes(part, others) {
  if (typeof part === 'boolean') return [!part];
  if (typeof part === 'number') return [part - 1, part + 1, part * 2];
  if (typeof part === 'string') return [part.replace(/\d+/, '999'), part.replace('shop', 'admin')];
  return others
    .filter((other) => other && typeof other === 'object')
    .map((one) => structuredClone(one));
}

/** Replaces or removes any one part of a record, and leaves it valid JSON. */
function reshape(text, { pick }) {
  const places = [];
  const record = JSON.parse(text);
  const visit = (parent) => {
    for (const [name, value] of Object.entries(parent)) {
      places.push([parent, name]);
      if (value && typeof value === 'object') visit(value);
    }
  };
  visit(record);
  // The few parts of the envelope would be lost among those of the values.
  const envelope = places.filter(([holder]) => holder === record);
  const [parent, name] = pick(pick([places, places, envelope]));
  const alike = lookalikes(
    parent[name],
    places.map(([holder, key]) => holder[key]),
  );
  parent[name] = pick(pick([[undefined, null, -1, true, '?', [], {}], alike]));
  return JSON.stringify(record);
}

/** One store of the device, which its tabs share. */
export class Disk {
  items = new Map();
  /** Each call meets one of `kinds`, with the chance `rate`. */
  faults = { kinds: [], rate: 0 };
  #damaged = new Set();

  constructor(world) {
    this.world = world;
  }

  damage(how, chance) {
    const names = [...this.items.keys()].filter((name) => !this.#damaged.has(this.items.get(name)));
    // The config's record matters most.
    const name = chance.pick([...names, ...names.filter((one) => kindOf(one) === 'config')]);
    if (!name) return;
    const text = this.items.get(name);
    const damaged = {
      cut: () => text.slice(0, chance.below(text.length)),
      garbage: () => chance.pick(['', 'null', '[]', '\0\ufffd', '{"format":1}']),
      swap: () => this.items.get(chance.pick(names)),
      reshape: () => reshape(text, chance),
      erase: () => undefined,
    }[how]();
    this.world.note(`damage ${how}`, name, damaged);
    this.#damaged.add(damaged);
    if (damaged === undefined) this.items.delete(name);
    else this.items.set(name, damaged);
  }

  /** The names of the records that damage has given a higher format, and that are still so. */
  get raised() {
    return [...this.items]
      .filter(([, text]) => text.startsWith('{"format":2,'))
      .map(([name]) => name);
  }

  /** As `localStorage`, which cannot hang. `isGone` says that the calling tab has been closed. */
  synchronous(isGone) {
    return this.#store((fault, work) => (isGone() ? null : work(fault)));
  }

  /** As IndexedDB. Calls end in order unless slow, and a write may outlive its tab. */
  asynchronous(isGone) {
    const { clock, chance } = this.world;
    return this.#store(
      (fault, work) =>
        new Promise((resolve, reject) => {
          if (fault === 'hang' || isGone()) return;
          const finish = () => {
            try {
              const result = work(fault);
              if (!isGone()) resolve(result);
            } catch (error) {
              if (!isGone()) reject(error);
            }
          };
          clock.schedule(finish, fault === 'slow' ? chance.storage.below(8000) : 4);
        }),
    );
  }

  #store(run) {
    const call = (work, isWrite) => {
      const { chance, note } = this.world;
      const { kinds, rate } = this.faults;
      const drawn = chance.storage.next() < rate ? chance.storage.pick(kinds) : undefined;
      if (drawn) note(`storage ${drawn}`);
      return run(drawn, (fault) => {
        if (fault === 'throw') throw new DOMException('Storage is denied.', 'SecurityError');
        if (fault === 'full' && isWrite) throw new DOMException('No room.', 'QuotaExceededError');
        return work();
      });
    };
    return {
      getItem: (name) => call(() => this.items.get(name) ?? null),
      setItem: (name, text) => call(() => void this.items.set(name, text), true),
      removeItem: (name) => call(() => void this.items.delete(name)),
    };
  }
}
