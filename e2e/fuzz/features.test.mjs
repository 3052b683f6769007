import fc from 'fast-check';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { bigBodies, MIB } from './harness/big-bodies.mjs';
import { fuzz } from './harness/fuzz.mjs';
import { inChrome } from './harness/sandbox.mjs';
import { longTest } from './harness/settings.mjs';
import { everyWrongType, jsonLike, mutatedJson, mutatedText, oneOf } from './inputs/mutate.mjs';
import * as samples from './inputs/samples.mjs';

const call = await inChrome('features.mjs', bigBodies().serve);
const outcomes = ['read', 'refused'];
const like = (document) => jsonLike(fc.constant(document));

const stores = {
  http: await call('storedRecords', 'http'),
  combined: await call('storedRecords', 'combined'),
};

test('the sample records include every record that the docs list', () => {
  const page = readFileSync(new URL('../../docs/storage.md', import.meta.url), 'utf8');
  const rows = page
    .slice(page.indexOf('| Record'))
    .split('\n\n')[0]
    .match(/^\| `[^|]+/gm);
  const listed = rows.flatMap((row) => row.match(/(?<=`)\w[\w -]*(?=`)/g));
  const names = Object.values(stores).flatMap(Object.keys);
  const present = names.map((name) =>
    decodeURIComponent(name.split(':')[3]).replace('ada', 'USER'),
  );
  // `browserContext()` reads that one, in parsers.test.mjs.
  assert.deepEqual(
    listed.filter((name) => !present.includes(name)),
    ['first-open'],
  );
});

for (const [setup, stored] of Object.entries(stores)) {
  const damaged = Object.entries(stored).map(([name, text]) => {
    const { data, ...envelope } = JSON.parse(text);
    const inData = mutatedJson(fc.constant(data)).map(
      (part) => `${JSON.stringify(envelope).slice(0, -1)},"data":${part}}`,
    );
    return fc.tuple(fc.constant(name), fc.oneof(inData, inData, like(JSON.parse(text))));
  });
  const sweep = () =>
    Object.entries(stored).flatMap(([name, text]) =>
      everyWrongType(JSON.parse(text)).map((wrong) => [[name, wrong], true]),
    );
  fuzz(
    `stored records beside a source that is ${setup}`,
    fc.tuple(fc.noBias(fc.oneof(...damaged)), oneOf([true, true, true, false])),
    ([name, text], isSignedIn) => call('records', setup, { ...stored, [name]: text }, isSignedIn),
    { outcomes, sweep },
  );
}

const inValues = (name) => (text) => `{"values":{"title":"Shop","${name}":${text}}}`;
const asValue = (document) =>
  fc.oneof(mutatedJson(fc.constant(document)), like(document).map(JSON.stringify));
const answers = {
  'policies in the gate': asValue(samples.POLICY).map(inValues('update_policy')),
  'error catalogues': fc.oneof(
    asValue(samples.CATALOGUE).map(inValues('error_messages')),
    asValue(samples.CATALOGUE.BROKEN).map(inValues('error_BROKEN')),
  ),
  experiments: like({ experiments: samples.EXPERIMENTS }).map(
    (meta) => `{"values":{"title":"Shop","theme":"dark"},"meta":${meta}}`,
  ),
};
for (const [name, texts] of Object.entries(answers))
  fuzz(name, fc.tuple(texts), (text) => call('answer', text), { outcomes });

const parameters = Object.entries(samples.VALUES).map(([name, value]) => {
  const text = typeof value === 'string' ? mutatedText(fc.constant(value)) : like(value);
  return text.map((given) => `${new URLSearchParams({ [`liveconfig.${name}`]: given })}`);
});
const odd = 'liveconfig.size=3&liveconfig.__proto__=%7B%7D&liveconfig.update_policy={}&a=%E9';
fuzz(
  'override links',
  // Chrome ignores an address of over 2 MiB.
  fc.tuple(
    fc.oneof(...parameters, mutatedText(fc.constant(odd))).map((text) => text.slice(0, 2e5)),
  ),
  (query) => call('link', query),
  { outcomes },
);

fuzz(
  'error bodies',
  fc.tuple(like(samples.ERROR_BODY), oneOf([400, 500]), fc.boolean()),
  (...args) => call('errorBody', ...args),
  { outcomes: ['read'] },
);

const { eventStreams } = samples.ANSWERS.ofrep;
fuzz(
  'OFREP event streams',
  fc.tuple(
    mutatedJson(fc.constant(eventStreams)).map((text) => `{"flags":[],"eventStreams":${text}}`),
    like(samples.OFREP_EVENT),
  ),
  (...args) => call('ofrepEvents', ...args),
  { outcomes: ['read'] },
);

const snapshot = {
  values: { size: 30 },
  version: '1',
  meta: { experiments: samples.EXPERIMENTS },
  receivedAt: 1,
};
const write = { value: 3, stamp: 1000, device: 'd', outcome: 'saved' };
const passed = {
  handover: {
    format: 1,
    fetch: 'success',
    rendered: { snapshot, earlier: { size: [2] }, at: 1, context: 0 },
  },
  'tab message': {
    format: 1,
    type: 'answer',
    id: 'a',
    stamp: 2e12,
    snapshot,
    marker: '"1"',
    at: 1,
  },
  'preferences message': {
    format: 1,
    data: {
      writes: { size: write },
      load: { stamp: 1, values: { size: 30 }, covers: { size: 1000 } },
    },
  },
  'reload log': { format: 1, reasons: ['update 2.1.0 undefined 3'] },
};
const withKind = ([kind, document]) =>
  mutatedJson(fc.constant(document)).map((text) => [kind, text]);
fuzz(
  'what servers, tabs and earlier loads pass on',
  fc.noBias(fc.oneof(...Object.entries(passed).map(withKind))),
  (kind, text) => call('passedOn', kind, text),
  {
    outcomes,
    sweep: () =>
      Object.entries(passed).flatMap(([kind, document]) =>
        everyWrongType(document).map((text) => [kind, text]),
      ),
  },
);

for (const transport of ['fetch', 'HttpClient on fetch', 'HttpClient on XHR']) {
  longTest(`Chrome takes 16 MiB through ${transport}, and stops an endless body`, async () => {
    assert.equal(await call('download', `/plain/${16 * MIB}`, transport), 'updated');
    for (const path of [`/plain/${16 * MIB + 1}`, '/plain/Infinity', '/gzip/Infinity'])
      assert.equal(await call('download', path, transport), 'limit-exceeded', path);
  });
}

test('an endless body of preferences is stopped', async () => {
  assert.equal(await call('loadPreferences', '/plain/Infinity'), 'limit-exceeded');
});

test('the parts of an error message are cut to their limits', async () => {
  const a = (length) => 'a'.repeat(length);
  for (const [limit, textOf] of [
    [1000, (n) => call('errorText', { C: a(n) }, { code: 'C' })],
    [300, (n) => call('errorText', {}, { code: 'C', message: a(n) })],
    [200, (n) => call('errorText', { C: '{v}' }, { code: 'C', v: a(n) })],
  ]) {
    assert.equal(await textOf(limit), a(limit));
    for (const length of [limit + 1, 100_000])
      assert.equal(await textOf(length), `${a(limit - 1)}…`);
  }
});

test("an error's code may have 200 characters, and its body 64 KiB", async () => {
  const textOf = (code, body) => call('errorText', { [code]: 'Known', generic: 'Unknown' }, body);
  const withCode = (n) => textOf('a'.repeat(n), { code: 'a'.repeat(n) });
  const withBody = (n) => textOf('C', `${'{"code":"C"'.padEnd(n - 1)}}`);
  assert.deepEqual([await withCode(200), await withCode(201)], ['Known', 'Unknown']);
  assert.deepEqual([await withBody(65_536), await withBody(65_537)], ['Known', 'Unknown']);
});
