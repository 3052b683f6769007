// Each limit with input at it, just past it and far past it, under a memory cap.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { listen } from '../support/servers.mjs';
import { bigBodies, MIB } from './harness/big-bodies.mjs';
import { HEAP_MIB, inChild } from './harness/sandbox.mjs';
import { isLong, longTest } from './harness/settings.mjs';
import { ANSWERS } from './inputs/samples.mjs';

const call = await inChild('limits.mjs');
const { serve, sent } = bigBodies();
let body;
const { origin, close } = await listen((request, response) =>
  request.url.startsWith('/body') ? response.end(body) : serve(request, response),
);
after(close);

const far = (size) => (isLong ? size : size / 10);
const list = (count, item) => Array.from({ length: count }, (_, n) => item(n));
const withKeys = (count) => `{${list(count, (n) => `"k${n}":1`)}}`;
const nested = (levels) => `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;

function download(kind, text) {
  body = text;
  return call('download', kind, `${origin}/body`);
}

for (const encoding of ['plain', 'gzip']) {
  test(`a ${encoding} payload may have 16 MiB`, async () => {
    const of = (size) => call('download', 'http', `${origin}/${encoding}/${size}`);
    assert.equal(await of(16 * MIB), 'updated');
    assert.equal(await of(16 * MIB + 1), 'limit-exceeded');
    assert.equal(await of(Infinity), 'limit-exceeded');
  });
}

test('every source stops reading an endless body', async () => {
  for (const kind of Object.keys(ANSWERS)) {
    assert.equal(await call('download', kind, `${origin}/plain/Infinity`), 'limit-exceeded');
    // The rest is what sockets and streams hold.
    assert.ok(sent() < 64 * MIB, `${kind} took ${sent()} bytes.`);
  }
});

longTest("a source of the app's own may give 16 MiB", async () => {
  const of = (size) => call('fromOwnSource', `{"values":{"a":"${'a'.repeat(size - 8)}"}}`);
  assert.equal(await of(16 * MIB), 'updated');
  assert.equal(await of(16 * MIB + 1), 'limit-exceeded');
});

for (const [what, make, limit] of [
  ['50,000 keys', withKeys, 50_000],
  ['64 levels', nested, 64],
]) {
  test(`a config may have ${what}, from the network or from storage`, async () => {
    assert.equal(await download('http', make(limit)), 'updated');
    assert.equal(await call('fromStorage', make(limit)), 'cached');
    for (const text of [limit + 1, ...(isLong ? [300_000] : [])].map(make)) {
      assert.equal(await download('http', text), 'limit-exceeded');
      assert.equal(await call('fromStorage', text), 'storage-corrupt');
    }
  });
}

longTest(
  'the limits of a config hold for what a backend or a template makes of its answer',
  async () => {
    const fields = `${'{"a":{"mapValue":{"fields":'.repeat(20_000)}{}${'}}}'.repeat(20_000)}`;
    for (const [kind, text] of [
      ['ofrep', `{"flags":[${list(50_001, (n) => `{"key":"k${n}","value":1}`)}]}`],
      ['ofrep', `{"flags":[{"key":"k","value":${nested(20_000)}}]}`],
      ['unity', `{"configs":{"settings":${withKeys(50_001)}}}`],
      ['firestore', `{"name":"n","fields":${fields}}`],
      [
        'template',
        `{"parameters":{${list(50_001, (n) => `"k${n}":{"defaultValue":{"value":""}}`)}}}`,
      ],
    ])
      assert.equal(await download(kind, text), 'limit-exceeded', kind);
  },
);

const on = { conditionalValues: { c: { value: 'on' } } };
const withCondition = (fields) =>
  JSON.stringify({ conditions: [{ name: 'c', ...fields }], parameters: { p: on } });
const matching = (patterns) =>
  withCondition({ expression: `app.customSignal['s'].matches(['${patterns.join("','")}'])` });

const TEMPLATE_LIMITS = {
  'an expression may have 64 levels': {
    make: (n) => withCondition({ expression: `${'('.repeat(n)}true${')'.repeat(n)}` }),
    sizes: [64, 65, 1e6],
    error: /nested over 64/,
  },
  'a tree may have 4 groups': {
    make: (n) =>
      withCondition({ condition: 'TREE' }).replace(
        '"TREE"',
        `${'{"andCondition":{"conditions":['.repeat(n)}{"true":{}}${']}}'.repeat(n)}`,
      ),
    sizes: [4, 5, far(1e5)],
    error: /more than 4 groups/,
  },
  'a pattern may have 2,000 characters': {
    make: (n) => matching(['a|'.padEnd(n, 'b')]),
    sizes: [2000, 2001, 1e6],
    error: /over 2000 characters/,
  },
  'a version in a condition may have 5 numbers': {
    make: (n) => withCondition({ expression: `app.version.>=(['${list(n, () => 1).join('.')}'])` }),
    sizes: [5, 6, 1e5],
    error: /cannot be compared as a version/,
  },
  'the patterns of a template may have 200,000 steps together': {
    make: (n) => matching(list(n, (index) => `a|${index}b{990}`)),
    sizes: isLong ? [200, 202, 1e4] : [200, 202],
    error: /too large together/,
  },
  'an experiment may have 100 variants': {
    make(n) {
      const variantValue = list(n, (variantId) => ({ variantId, value: 'on' }));
      const defaultValue = { experimentValue: { experimentId: 'e', variantValue } };
      return JSON.stringify({ parameters: { p: { defaultValue } } });
    },
    sizes: [100, 101, far(1e5)],
    error: /over 100 variants/,
  },
};

for (const [name, { make, sizes, error }] of Object.entries(TEMPLATE_LIMITS)) {
  test(name, async () => {
    const [within, ...past] = sizes;
    assert.deepEqual(await call('template', make(within)), { value: 'on', error: undefined });
    for (const size of past) {
      const result = await call('template', make(size));
      assert.match(result.error ?? '', error);
      assert.equal(result.value, undefined);
    }
  });
}

test('a version may have 256 characters', async () => {
  const of = (length) => call('compareVersions', '9'.repeat(length), '1');
  assert.deepEqual([await of(256), await of(257), await of(MIB)], [1, undefined, undefined]);
});

test('a policy in JSON text may have 64 levels', async () => {
  const of = async (levels) => {
    const text = `{"min_version":"2","a":${nested(levels - 1)}}`;
    return (await call('decideUpdate', text, { currentVersion: '1' })).kind;
  };
  assert.deepEqual([await of(64), await of(65), await of(1e5)], ['forceUpdate', 'idle', 'idle']);
});

test('a line of an event stream is cut at 65,536 characters', async () => {
  const of = (line) => call('streamLengths', `${origin}/events/${line + 2}`);
  const most = 65_536 - 'data:'.length;
  assert.deepEqual(await of(65_535), [most - 1]);
  for (const line of [65_536, 65_537, (isLong ? HEAP_MIB + 32 : 1) * MIB])
    assert.deepEqual(await of(line), [most]);
});

test('Retry-After pauses for 24 hours at most', async () => {
  assert.equal(await call('pauseAfter', '86399'), 86_399);
  for (const header of ['86401', '1e999', 'Fri, 01 Jan 9999 00:00:00 GMT'])
    assert.equal(await call('pauseAfter', header), 86_400);
});

test('none of this took more than twice the heap cap, buffers included', async (t) => {
  const peak = await call('peakMemory');
  t.diagnostic(`peak memory: ${peak} MiB`);
  assert.ok(peak < 2 * HEAP_MIB);
});
