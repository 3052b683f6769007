// Counts what the page has opened and not closed. It must load before anything that it is to count.
import { Subscription } from 'rxjs';

const timers = new Set();
const channels = new Set();
const observers = new Set();

export const streams = new Set();

for (const [start, stop, isOnce] of [
  ['setTimeout', 'clearTimeout', true],
  ['setInterval', 'clearInterval', false],
]) {
  const [set, clear] = [globalThis[start], globalThis[stop]];
  globalThis[start] = (work, ...rest) => {
    const fire = (...args) => {
      if (isOnce) timers.delete(id);
      work(...args);
    };
    const id = set(fire, ...rest);
    timers.add(id);
    return id;
  };
  globalThis[stop] = (id) => {
    timers.delete(id);
    clear(id);
  };
}

for (const [name, end, open] of [
  ['BroadcastChannel', 'close', channels],
  ['MutationObserver', 'disconnect', observers],
  ['ResizeObserver', 'disconnect', observers],
]) {
  globalThis[name] = class extends globalThis[name] {
    // Not the instance itself, which the tally would then keep alive.
    #token = {};

    constructor(...args) {
      super(...args);
      open.add(this.#token);
    }

    [end]() {
      open.delete(this.#token);
      super[end]();
    }
  };
}

const alive = { clients: [], subscriptions: [] };
const seen = new WeakSet();

/** Counts an object until it has been collected. */
export function follow(kind, object) {
  if (!seen.has(object)) alive[kind].push(new WeakRef(object));
  seen.add(object);
}

const { add } = Subscription.prototype;
Subscription.prototype.add = function (teardown) {
  follow('subscriptions', this);
  add.call(this, teardown);
};

export async function tally() {
  for (const kind in alive) alive[kind] = alive[kind].filter((reference) => reference.deref());
  const { held, pending } = await globalThis.navigator.locks.query();
  return {
    timers: timers.size,
    channels: channels.size,
    observers: observers.size,
    streams: streams.size,
    locks: held.length + pending.length,
    clients: alive.clients.length,
    subscriptions: alive.subscriptions.length,
  };
}
