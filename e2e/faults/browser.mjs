/** Web Locks, as far as the library uses them: exclusive, with `signal` or `steal`. */
function createLocks(clock) {
  const queues = new Map();

  function request(name, { signal, steal }, work) {
    const queue = queues.get(name) ?? [];
    queues.set(name, queue);
    return new Promise((resolve, reject) => {
      const grantNext = () => clock.schedule(() => queue[0]?.grant(), 1);
      const leave = () => {
        if (queue.includes(claim)) queue.splice(queue.indexOf(claim), 1);
        grantNext();
      };
      const claim = {
        reject,
        grant() {
          if (claim.isHeld) return;
          claim.isHeld = true;
          Promise.resolve().then(work).then(resolve, reject).finally(leave);
        },
      };
      if (signal?.aborted) return reject(signal.reason);
      signal?.addEventListener('abort', () => {
        if (claim.isHeld) return;
        leave();
        reject(signal.reason);
      });
      if (steal && queue[0]?.isHeld) queue.shift().reject(new DOMException('', 'AbortError'));
      queue[steal ? 'unshift' : 'push'](claim);
      return grantNext();
    });
  }
  return { request };
}

/** `BroadcastChannel`. Messages keep their order, but take long enough to cross. */
function createChannelClass(clock, chance) {
  const channels = new Set();
  return class extends EventTarget {
    #busyUntil = 0;

    constructor(name) {
      super();
      this.name = name;
      this.addEventListener('message', (event) => this.onmessage?.(event));
      channels.add(this);
    }

    postMessage(message) {
      for (const other of channels) {
        if (other === this || other.name !== this.name) continue;
        const event = Object.assign(new Event('message'), { data: structuredClone(message) });
        other.#busyUntil = Math.max(other.#busyUntil, clock.elapsed + chance.below(15));
        const deliver = () => channels.has(other) && other.dispatchEvent(event);
        clock.schedule(deliver, other.#busyUntil - clock.elapsed);
      }
    }

    close() {
      channels.delete(this);
    }
  };
}

/** Returns a function that makes a tab's document. The real APIs do not run on virtual time. */
export function createBrowser(clock, chance) {
  const shared = {
    navigator: { locks: createLocks(clock) },
    BroadcastChannel: createChannelClass(clock, chance),
  };
  return (base) =>
    Object.assign(new EventTarget(), {
      hidden: false,
      documentElement: { lang: 'en' },
      querySelector: (selector) => (selector === 'base' ? { getAttribute: () => base } : null),
      defaultView: Object.assign(new EventTarget(), shared),
    });
}
