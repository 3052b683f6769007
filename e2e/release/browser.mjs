const STORAGE_LATENCY = 2;

export function synchronousStorage() {
  const items = new Map();
  return {
    getItem: (name) => items.get(name) ?? null,
    setItem: (name, text) => void items.set(name, text),
    removeItem: (name) => void items.delete(name),
  };
}

export function asynchronousStorage(clock) {
  const later = ([name, call]) => [
    name,
    (...args) => clock.wait(STORAGE_LATENCY).then(() => call(...args)),
  ];
  return Object.fromEntries(Object.entries(synchronousStorage()).map(later));
}

/** Exclusive Web Locks, which Node 20 lacks. */
export function createLocks() {
  const queues = new Map();
  function request(name, ...rest) {
    const work = rest.pop();
    const { signal, steal, ifAvailable } = rest[0] ?? {};
    if (!queues.has(name)) queues.set(name, []);
    const queue = queues.get(name);
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (ifAvailable && queue.length > 0) return resolve(work(null));
      const leave = () => {
        const index = queue.indexOf(claim);
        if (index >= 0) queue.splice(index, 1);
        if (index === 0) queue[0]?.grant();
      };
      const grant = () => Promise.resolve({ name }).then(work).then(resolve, reject).finally(leave);
      const claim = { grant, reject };
      signal?.addEventListener('abort', () => {
        if (queue[0] === claim) return;
        leave();
        reject(signal.reason);
      });
      if (steal) queue.shift()?.reject(new DOMException('The lock was stolen.', 'AbortError'));
      queue[steal ? 'unshift' : 'push'](claim);
      if (queue[0] === claim) grant();
    });
  }
  return { request };
}

export function createDocument({ baseHref, locks, localStorage }) {
  const base = { getAttribute: (name) => (name === 'href' ? baseHref : null) };
  return Object.assign(new EventTarget(), {
    hidden: false,
    visibilityState: 'visible',
    documentElement: { lang: 'en' },
    querySelector: (selector) => (selector === 'base' ? base : null),
    defaultView: Object.assign(new EventTarget(), {
      navigator: { locks },
      BroadcastChannel,
      localStorage,
    }),
  });
}
