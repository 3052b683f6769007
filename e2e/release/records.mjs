import assert from 'node:assert/strict';

const MINUTE = 60_000;

const text = ({ rc, config }) => config.get(rc.stringKey('text', 'default'));
const stored = (rc, name, scope) => rc.preference(rc.stringKey(name, 'default'), { scope });
const offer = (tab) => tab.service('UpdateGate').state().surface;

async function publish(tab, { backend }, values) {
  backend.serve(values);
  assert.equal((await tab.fetch()).outcome, 'updated');
}

function templateWith(weights) {
  const variantValue = Object.entries(weights).map(([variantId, weight]) => {
    return { variantId, weight, value: `variant ${variantId}` };
  });
  const all = { experimentValue: { experimentId: 'wording', variantValue } };
  return {
    conditions: [
      { name: 'swiss', expression: "device.country in ['CH']" },
      { name: 'all', expression: 'true' },
    ],
    parameters: {
      text: { conditionalValues: { all } },
      price: { defaultValue: { value: 'EUR' }, conditionalValues: { swiss: { value: 'CHF' } } },
    },
  };
}

const gateApp = (rc) => ({ features: [rc.withUpdateGate({ currentVersion: '1.0.0' })] });
const offerOf = (version) => ({ update_policy: { latest_version: version } });

/**
 * What the release stores, by feature. It starts `app` on `files` and does `write`. Today's code
 * must pass `read` at each offline launch, and then `goOn` with the backend up again. `read` gets what
 * `write` returned.
 */
export const RECORDS = {
  'fetched, active and earlier values': {
    app: (rc) => ({ keys: [rc.numberKey('size', 0)], activation: 'manual' }),
    files: { 'config.json': { text: 'one', size: 1 } },
    async write(tab, world) {
      tab.config.activate();
      await publish(tab, world, { text: 'two', size: 'invalid' });
      tab.config.activate();
      await publish(tab, world, { text: 'three', size: 3 });
    },
    read(tab) {
      const { rc, config } = tab;
      assert.equal(config.status().origin, 'cached');
      assert.equal(text(tab), 'two');
      assert.equal(config.getFromLayer(rc.stringKey('text'), 'fetched'), 'three');
      const { value, issue } = config.details(rc.numberKey('size', 0));
      assert.deepEqual([value, issue?.code], [1, 'invalid-value']);
    },
    goOn: ({ config }) => assert.deepEqual(config.activate().toSorted(), ['size', 'text']),
  },

  'the installation id': {
    write: (tab) => tab.id(),
    read: async (tab, _, id) => assert.equal(await tab.id(), id),
  },

  'values of a per-context source': {
    app: (rc) => ({ source: rc.httpSource(({ id }) => `config.json?user=${id}`) }),
    read: (tab) => assert.equal(text(tab), 'one'),
  },

  'values of a named app, environment and user': {
    app: (rc) => ({
      source: rc.httpSource('config.json', { perContext: true }),
      context: { appId: 'my shop', environment: 'staging', id: 'ann' },
    }),
    read: (tab) => assert.equal(text(tab), 'one'),
  },

  'a Retry-After pause': {
    // Without an interval, the first request does not wait for asynchronous storage.
    app: () => ({ minimumFetchInterval: 1 }),
    async write(tab, { backend }) {
      backend.failure = { status: 429, headers: { 'Retry-After': '60' } };
      await tab.fetch();
      backend.failure = undefined;
      backend.serve({ text: 'two' });
    },
    read: async (tab) => assert.equal((await tab.fetch()).outcome, 'throttled'),
    async goOn(tab, { clock }) {
      await clock.advance(MINUTE);
      assert.equal(text(tab), 'two');
    },
  },

  overrides: {
    app: (rc) => ({ features: [rc.withOverrides({ enabled: true })] }),
    write(tab) {
      tab.service('ConfigOverrides').set('text', 'mine');
      tab.service('ConfigOverrides').set('banner', { lines: [1, 2] });
    },
    read(tab) {
      assert.equal(text(tab), 'mine');
      assert.deepEqual({ ...tab.service('ConfigOverrides').values().banner }, { lines: [1, 2] });
    },
  },

  'a skipped version': {
    app: gateApp,
    files: { 'config.json': offerOf('2.0.0') },
    write: (tab) => tab.service('UpdateGate').skipVersion(),
    read: (tab) => assert.equal(offer(tab), undefined),
    goOn(tab) {
      tab.service('UpdateGate').clearSkippedVersion();
      assert.equal(offer(tab), 'optionalUpdate');
    },
  },

  'a snooze': {
    app: gateApp,
    files: { 'config.json': offerOf('2.0.0') },
    write: (tab) => tab.service('UpdateGate').snooze(MINUTE),
    read: (tab) => assert.equal(offer(tab), undefined),
    async goOn(tab, { clock }) {
      await clock.advance(MINUTE);
      assert.equal(offer(tab), 'optionalUpdate');
    },
  },

  'a pin': {
    app: (rc) => ({ features: [rc.withPinning()] }),
    async write(tab, world) {
      tab.service('ConfigPin').pin(MINUTE);
      await publish(tab, world, { text: 'two' });
      return tab.config.status().pinnedUntil;
    },
    read(tab, _, until) {
      const { pinned, pinnedUntil } = tab.config.status();
      assert.deepEqual([text(tab), pinned, pinnedUntil], ['one', true, until]);
    },
    async goOn(tab, { clock }) {
      await clock.advance(MINUTE);
      assert.equal(text(tab), 'two');
    },
  },

  'the snapshot to roll back to': {
    app: (rc) => ({ features: [rc.withRollback()] }),
    write: (tab, world) => publish(tab, world, { text: 'two' }),
    read: (tab) => assert.ok(tab.service('ConfigRollback').canRollback()),
    goOn(tab) {
      tab.service('ConfigRollback').rollback();
      assert.equal(text(tab), 'one');
    },
  },

  'a rollback': {
    app: (rc) => ({ features: [rc.withRollback()] }),
    async write(tab, world) {
      await publish(tab, world, { text: 'two' });
      tab.service('ConfigRollback').rollback();
    },
    read: (tab) => assert.deepEqual([text(tab), tab.config.status().rolledBack], ['one', true]),
    async goOn(tab, world) {
      await tab.fetch();
      assert.equal(text(tab), 'one');
      await publish(tab, world, { text: 'three' });
      assert.equal(text(tab), 'three');
    },
  },

  'decisions, exposures and forced variants of experiments': {
    app: (rc, { backend }) => ({
      source: rc.httpSource('config.json', { pick: (body) => body }),
      features: [
        rc.withExperiments({
          enrolment: 'manual',
          onExposure: ({ experiment }) => backend.exposures.push(experiment),
        }),
      ],
    }),
    files: {
      'config.json': {
        values: { text: 'a', color: 'a', layout: 'a' },
        meta: {
          experiments: Object.fromEntries(
            ['text', 'color', 'layout'].map((name) => {
              const variants = { a: { [name]: 'a' }, b: { [name]: 'b' } };
              return [name, { variant: 'a', names: [name], variants }];
            }),
          ),
        },
      },
    },
    write(tab) {
      const experiments = tab.service('Experiments');
      experiments.accept('text');
      experiments.decline('color');
      experiments.force('layout', 'b');
      text(tab);
    },
    read(tab) {
      const all = tab.service('Experiments').all();
      assert.deepEqual(all.map(({ id, state }) => `${id} ${state}`).toSorted(), [
        'color declined',
        'layout forced',
        'text enrolled',
      ]);
      assert.deepEqual([text(tab), tab.config.get(tab.rc.stringKey('layout'))], ['a', 'b']);
    },
    goOn: (_, { backend }) => assert.deepEqual(backend.exposures, ['text']),
  },

  'a template and its enrolments': {
    app: (rc) => ({ source: rc.templateSource(rc.httpSource('config.json')) }),
    files: { 'config.json': templateWith({ a: 0, b: 1 }) },
    async write(tab, { backend, clock }) {
      // Ann leaves, since the present user's variant is also in the stored values.
      await clock.settle(tab.config.setContext({ id: 'ann' }));
      await clock.settle(tab.config.setContext({}));
      // From here on, only a stored enrolment gives variant b.
      backend.serve(templateWith({ a: 1, b: 0 }));
      await tab.fetch();
    },
    async read(tab, { clock }) {
      // Another context can be answered offline only from the stored template.
      const readAs = async (context) => {
        await clock.settle(tab.config.setContext(context));
        return [text(tab), tab.config.getByName('price')];
      };
      assert.equal(text(tab), 'variant b');
      assert.deepEqual(await readAs({ id: 'ann', country: 'CH' }), ['variant b', 'CHF']);
      assert.deepEqual(await readAs({ id: 'bob', country: 'FR' }), ['variant a', 'EUR']);
      assert.deepEqual(await readAs({}), ['variant b', 'EUR']);
    },
  },

  'combined sources': {
    app: (rc) => ({
      source: rc.combineSources({
        flags: rc.httpSource('flags.json'),
        base: rc.httpSource('base.json'),
      }),
    }),
    files: { 'flags.json': { text: 'flags' }, 'base.json': { text: 'base', size: 1 } },
    read({ rc, config }) {
      const details = [rc.stringKey('text'), rc.numberKey('size')].map(config.details);
      assert.deepEqual(
        details.map(({ value, sourceName }) => `${value} from ${sourceName}`),
        ['flags from flags', '1 from base'],
      );
    },
    // With its own source down, the second value can only be the stored spare one.
    async goOn(tab, { backend }) {
      backend.files = { 'flags.json': { other: true } };
      await tab.fetch();
      assert.equal(text(tab), 'base');
    },
  },

  "a user's preferences and queued writes": {
    app: (rc) => ({
      context: { id: 'ann' },
      providers: [rc.providePreferences({ backend: rc.restPreferences('/preferences') })],
    }),
    async write(tab, { backend, clock }) {
      const preferences = tab.service('Preferences');
      backend.writes.push({ name: 'loaded', value: 'elsewhere' });
      await clock.settle(preferences.reload());
      preferences.set(stored(tab.rc, 'local', 'local'), 'here');
      preferences.set(stored(tab.rc, 'saved', 'remote'), 'sent');
      await clock.advance(1000);
      backend.isDown = true;
      preferences.set(stored(tab.rc, 'queued', 'remote'), 'waiting');
    },
    read(tab) {
      const preferences = tab.service('Preferences');
      const scopes = { local: 'local', loaded: 'remote', saved: 'remote', queued: 'remote' };
      assert.deepEqual(
        Object.entries(scopes).map((entry) => preferences.get(stored(tab.rc, ...entry))),
        ['here', 'elsewhere', 'sent', 'waiting'],
      );
      assert.equal(preferences.status().pendingWrites, 1);
    },
    async goOn(tab, { backend, clock }) {
      await clock.advance(2 * MINUTE);
      const values = backend.writes.map(({ value }) => value);
      assert.deepEqual(values, ['elsewhere', 'sent', 'waiting']);
      assert.equal(tab.service('Preferences').status().pendingWrites, 0);
    },
  },

  "a guest's preferences": {
    app: (rc) => ({ providers: [rc.providePreferences()] }),
    write: (tab) => tab.service('Preferences').set(stored(tab.rc, 'local', 'local'), 'here'),
    read(tab) {
      assert.equal(tab.service('Preferences').get(stored(tab.rc, 'local', 'local')), 'here');
    },
  },
};
