import * as z from 'zod/mini';

// Later versions may add fields and reword messages, so a trace holds only these.
const FIELDS = [
  ...['type', 'outcome', 'names', 'name', 'version', 'error', 'code', 'status', 'retryAfter'],
  ...['origin', 'fetch', 'loading', 'lateSuccess', 'lastError', 'lastSuccessAt'],
  ...['value', 'source', 'issue', 'values', 'text', 'size', 'kill', 'banner'],
];
const plain = (value) => JSON.parse(JSON.stringify(value ?? null, FIELDS));

const keysOf = (rc) => ({
  text: rc.stringKey('text', 'default'),
  size: rc.numberKey('size', 0),
  kill: rc.booleanKey('kill', false, { activation: 'immediate' }),
  banner: rc.jsonKey('banner', z.object({ text: z.string() }), { text: 'default' }),
});

/** Takes an app through its life. For each step, gives what each stream emitted and what reads say. */
export async function runScenario(rc, world, activation) {
  const { backend, clock } = world;
  const keys = keysOf(rc);
  const trace = [];
  let emitted = {};
  let tab;

  function watch({ config }) {
    const { status$, events$, fetched$, active$, pendingKeys$ } = config;
    const selected = Object.entries(keys).map(([name, key]) => [name, config.select(key)]);
    const streams = Object.entries({ status$, events$, fetched$, active$, pendingKeys$ });
    for (const [name, stream] of [...streams, ...selected]) {
      stream.subscribe((value) => (emitted[name] ??= []).push(plain(value)));
    }
  }

  async function launch() {
    await tab?.close();
    const app = () => ({
      source: rc.httpSource('config.json', { perContext: true }),
      context: { id: 'ann' },
      keys,
      activation,
      minimumFetchInterval: 30_000,
      // Versions may draw on chance in another order.
      random: () => 0.5,
    });
    tab = await world.open(rc, app, watch);
    return tab.config.ready;
  }

  function fetchOf(values) {
    backend.serve(values);
    return tab.fetch();
  }

  function failWith(status, headers) {
    backend.failure = { status, headers };
    return tab.fetch().finally(() => (backend.failure = undefined));
  }

  const banner = { text: 'hello' };
  const steps = {
    'first launch': () => (backend.serve({ text: 'one', size: '1', banner }), launch()),
    'first activation': () => tab.config.activate(),
    'fetch inside the interval': () => clock.settle(tab.config.fetch()),
    'fetch of the same values': () => tab.fetch(),
    'fetch of new values': () => fetchOf({ text: 'two', size: 2, kill: 'on', banner }),
    'launch inside the interval': launch,
    'fetch of an invalid value': () => fetchOf({ text: 'three', size: 'many', banner }),
    activation: () => tab.config.activate(),
    'stale mark': () => (tab.config.markStale(), clock.settle(tab.config.fetch())),
    'fetch and activate': () => {
      backend.serve({ text: null, size: 4 });
      return clock.settle(tab.config.fetchAndActivate({ force: true }));
    },
    'new defaults': () => tab.config.setDefaults({ text: 'bundled' }),
    'server error': () => failWith(500),
    backoff: () => clock.advance(60_000),
    'Retry-After': () => failWith(429, { 'Retry-After': '40' }),
    'fetch in the pause': () => fetchOf({ text: 'five' }),
    'end of the pause': () => clock.advance(80_000),
    'offline launch': () => ((backend.isDown = true), launch()),
    'another user': () => {
      backend.isDown = false;
      backend.serve({ text: 'for bob' });
      return clock.settle(tab.config.setContext({ id: 'bob' }));
    },
    'fetch after the end': () => tab.close().then(tab.fetch),
  };

  for (const [step, take] of Object.entries(steps)) {
    const result = plain(await take());
    await clock.advance(100);
    const { config } = tab;
    const reads = Object.values(keys).map((key) => [config.details(key), config.signal(key)()]);
    trace.push({ step, result, emitted, reads: plain(reads), requests: backend.requests.length });
    emitted = {};
  }
  return trace;
}
