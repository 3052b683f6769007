import assert from 'node:assert/strict';
import { json } from 'node:stream/consumers';
import { test } from 'node:test';
import { importSource } from '../../scripts/import-source.mjs';
import { listen } from '../support/servers.mjs';
import { requirePeer } from './require-peer.mjs';

const { OpenFeature } = requirePeer('@openfeature/web-sdk');
const { OFREPWebProvider } = requirePeer('@openfeature/ofrep-web-provider');
const core = await importSource('core');
const { ofrepSource } = await importSource('backends');

const DEFAULTS = {
  on: false,
  off: true,
  zero: 5,
  ratio: 0,
  blank: 'default',
  plan: 'default',
  banner: { text: 'default' },
  valueless: 'default',
  broken: 'default',
  missing: 'default',
};

function evaluate({ targetingKey, plan }, ratio) {
  return [
    { key: 'on', value: true, reason: 'STATIC', variant: 'on' },
    { key: 'off', value: false, reason: 'DISABLED' },
    { key: 'zero', value: 0, reason: 'STATIC' },
    { key: 'ratio', value: ratio, reason: 'SPLIT', variant: 'half', metadata: { team: 'a' } },
    { key: 'blank', value: '', reason: 'STATIC' },
    { key: 'plan', value: `${targetingKey} ${plan}`, reason: 'TARGETING_MATCH', variant: plan },
    { key: 'banner', value: { text: 'Grüße', sizes: [1, 2] }, reason: 'STATIC' },
    { key: 'valueless', reason: 'DISABLED' },
    { key: 'broken', errorCode: 'PARSE_ERROR', errorDetails: 'Bad rule.' },
  ];
}

/** The value of a flag in OpenFeature's client and in ours, by the type of its default. */
function readers(name, fallback) {
  const [method, key] = {
    boolean: ['getBooleanDetails', core.booleanKey],
    number: ['getNumberDetails', core.numberKey],
    string: ['getStringDetails', core.stringKey],
    object: ['getObjectDetails', () => core.customKey(name, (raw) => raw, fallback)],
  }[typeof fallback];
  return [OpenFeature.getClient()[method](name, fallback), key(name, fallback)];
}

test("OpenFeature's web provider and ofrepSource read the same from one server", async (t) => {
  const requests = [];
  let ratio = 0.5;
  const { origin, close } = await listen(async (request, response) => {
    const { method, url, headers } = request;
    const body = await json(request);
    requests.push({ method, url, body, key: headers['x-api-key'] });
    response.setHeader('Content-Type', 'application/json');
    response.end(JSON.stringify({ flags: evaluate(body.context, ratio) }));
  });
  t.after(close);

  const baseUrl = `${origin}/flags`;
  const ours = core.createConfigClient({
    source: ofrepSource(baseUrl, { headers: { 'X-API-Key': 'key' } }),
    context: { id: 'u1', userProperties: { plan: 'free' } },
    logger: { warn: () => undefined },
  });
  t.after(ours.destroy);
  t.after(() => OpenFeature.close());

  function compare(plan) {
    const [theirRequest, ourRequest, ...more] = requests.splice(0);
    assert.deepEqual([ourRequest, more], [theirRequest, []]);
    let flags;
    ours.active$.subscribe(({ meta }) => (flags = meta.flags)).unsubscribe();
    for (const [name, fallback] of Object.entries(DEFAULTS)) {
      const [theirs, key] = readers(name, fallback);
      assert.deepEqual(ours.get(key), theirs.value, name);
      assert.equal(flags[name]?.variant, theirs.variant, name);
    }
    assert.deepEqual([ours.getByName('plan'), ours.getByName('ratio')], [plan, ratio]);
  }

  await OpenFeature.setProviderAndWait(
    new OFREPWebProvider({ baseUrl, headers: [['X-API-Key', 'key']], cacheMode: 'disabled' }),
    { targetingKey: 'u1', plan: 'free' },
  );
  await ours.start();
  compare('u1 free');

  ratio = 0.25;
  await OpenFeature.setContext({ targetingKey: 'u2', plan: 'paid' });
  await ours.setContext({ id: 'u2', userProperties: { plan: 'paid' } });
  compare('u2 paid');
});
