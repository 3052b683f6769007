import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, refusal, TEMPLATE, test } from '../../test-support/live-test';

const KEYS = `import { booleanKey, numberKey, stringKey } from 'ngx-liveconfig/core';
export const keys = [
  booleanKey('payments', true),
  numberKey('page_size', 20, { max: 50 }),
  stringKey('zip', ''),
];`;

test('changes one value, says so, and leaves all else as it was written', async ({ live }) => {
  await live.start('{ "on": true, "v": 1.10, "api": { "url": "a", "n": 2.0 }, "label": "x" }');

  expect((await live.edit('set', 'on', 'off')).stdout).toBe(
    '~ on: true -> false\nGate: The app is open.\nPublished version 2 as out/config.json\n',
  );
  await live.edit('set', 'label', '20');
  await live.edit('set', 'offset', '-5');
  await live.edit('set', 'api.url', 'https://b');
  await live.edit('set', '__proto__', '{"a":[1.50]}');

  expect(live.text()).toBe(
    '{"on":false,"v":1.10,"api":{"url":"https://b","n":2.0},"label":"20","offset":-5,"__proto__":{"a":[1.50]}}\n',
  );
  expect((await live.edit('unset', 'label')).stdout).toMatch(/^This drops 1 name, .*: label\n/);
  await live.edit('unset', 'api.n');
  expect(live.json().api).toEqual({ url: 'https://b' });
  expect((await live.edit('set', 'on', 'false')).stdout).toContain('Nothing to publish');
});

test('a slip changes nothing, and names the cure', async ({ live }) => {
  await live.start({ new_checkout: true, banner: { text: 'a' }, plan_a: 1 });
  const before = live.text();

  for (const [args, status, message] of [
    [['set', 'new_chekout', 'false'], 1, 'Did you mean "new_checkout"?'],
    [['set', 'banner.txet', 'b'], 1, 'Did you mean "banner.text"?'],
    [['unset', 'newCheckout'], 1, 'Did you mean "new_checkout"?'],
    [['set', 'banner', '{"text": b}'], 1, 'not valid JSON'],
    [['set', 'banner', '1', '--condition', 'a'], 2, 'Only a template has conditions'],
    [['set', 'plan_a', '2', '--expect', '7'], 1, 'is 1, not 7'],
  ] as const) {
    expect(await live.try(...args)).toMatchObject(refusal(status, message));
  }
  expect(live.text()).toBe(before);

  await live.edit('set', 'plan_b', '2');
  await live.edit('set', 'new_chekout', 'false', '--force');
  expect((await live.edit('set', 'new_checkout', 'flase')).stdout).toContain('becomes text');
});

test("refuses what the app's keys would, but not for a fault elsewhere", async ({ cli, live }) => {
  cli.makeApp();
  cli.save({ 'keys.ts': KEYS });
  await live.start({ payments: true, page_size: 99 });
  cli.save({ 'liveconfig.json': { keys: 'keys.ts' } });

  const refused = await live.try('set', 'payments', 'maybe');
  expect(refused).toMatchObject(refusal(1, 'error: "payments" cannot be "maybe"'));
  expect(await live.try('set', 'page_size', '51')).toMatchObject(refusal(1, 'at most 50'));
  await live.edit('set', 'payments', 'no');
  await live.edit('set', 'zip', '1010');

  expect(live.json()).toEqual({ payments: false, page_size: 99, zip: '1010' });
});

test('edits a template in its groups and conditions, and keeps the unknown', async ({ live }) => {
  const search = { defaultValue: { value: 'true', x: 1 }, valueType: 'BOOLEAN', later: [1] };
  const groups = { Shop: { description: 'd', parameters: { search } } };
  await live.start({ ...TEMPLATE, parameterGroups: groups });

  await live.edit('set', 'search', 'off');
  await live.edit('set', 'search', 'true', '--condition', 'alps');
  await live.edit('set', 'hint', 'Hello');
  await live.edit('set', 'limit', '5');
  await live.edit('unset', 'page_size', '--condition', 'sale');

  expect(live.json()).toEqual({
    conditions: TEMPLATE.conditions,
    parameters: {
      label: TEMPLATE.parameters.label,
      page_size: { ...TEMPLATE.parameters.page_size, conditionalValues: { alps: { value: '30' } } },
      hint: { ...TEMPLATE.parameters.hint, defaultValue: { value: 'Hello' } },
      limit: { defaultValue: { value: '5' }, valueType: 'NUMBER' },
    },
    parameterGroups: {
      Shop: {
        description: 'd',
        parameters: {
          search: {
            ...search,
            defaultValue: { value: 'false', x: 1 },
            conditionalValues: { alps: { value: 'true' } },
          },
        },
      },
    },
    version: { versionNumber: '6' },
  });
  const stranger = await live.try('set', 'limit', '6', '--condition', 'alsp');
  expect(stranger).toMatchObject(refusal(2, 'Did you mean "alps"?'));
  expect(await live.try('set', 'limit', 'many')).toMatchObject(refusal(1, 'NUMBER'));
});

test('says whom a new default does not reach, and can reach them', async ({ live }) => {
  await live.start(TEMPLATE);

  expect((await live.edit('set', 'page_size', '5')).stdout).toContain(
    'Users who meet "alps" or "sale" may keep another value of page_size.',
  );
  expect((await live.edit('set', 'page_size', '5')).stdout).toMatch(
    /may keep[^]*Nothing to publish/,
  );
  await live.edit('set', 'page_size', '5', '--everyone');
  await live.edit('unset', 'label');

  expect(live.json().parameters).toEqual({
    page_size: { valueType: 'NUMBER', defaultValue: { value: '5' } },
    hint: TEMPLATE.parameters.hint,
  });
});

test('a list of flags stays a list', async ({ live }) => {
  const ruled = { id: 'ruled', enabled: true, strategies: [{ name: 'x' }] };
  const flags = [{ id: 'search', enabled: true, owner: 'shop' }, { id: 'old', value: 1 }, ruled];
  await live.start({ flags }, '--as', 'flag-list');

  await live.edit('set', 'search', 'false');
  await live.edit('unset', 'old');
  await live.edit('set', 'size', '5');
  await live.edit('rollout', 'beta', '10');

  expect(await live.try('set', 'ruled', 'false')).toMatchObject(refusal(1, 'has rules'));
  expect(live.json().flags).toEqual([
    { id: 'search', enabled: false, owner: 'shop' },
    ruled,
    { id: 'size', value: 5 },
    { id: 'beta', enabled: true, rollout_percentage: 10 },
  ]);
});

test('edits of different names at once all succeed', async ({ live, folder }) => {
  await live.start({ first: 0 });
  const names = Array.from({ length: 8 }, (_, index) => `name_${index}`);

  await Promise.all(names.map((name) => live.edit('set', name, 'true')));

  expect(Object.keys(live.json()).sort()).toEqual(['first', ...names]);
  expect(readdirSync(join(folder, 'out/versions'))).toHaveLength(9);
});

test('a file that was put there by hand becomes a version first', async ({ cli, live }) => {
  const own = '{\n  // Ours\n  "a": 1,\n}\n';
  cli.save({ 'out/config.json': Buffer.from(`\ufeff${own}`, 'utf16le') });

  await live.edit('set', 'size', '2');
  expect([cli.read('out/versions/1/config.json'), live.json()]).toEqual([own, { a: 1, size: 2 }]);
  await live.edit('rollback');
  expect(live.json()).toEqual({ a: 1 });

  cli.save({ 'out/config.json': '{"a":9}' });
  await live.edit('rollback');
  expect([cli.read('out/versions/4/config.json'), live.json()]).toEqual(['{"a":9}', { a: 1 }]);
});

test('an edit builds on a publish that was killed after taking its number', async ({
  cli,
  live,
}) => {
  await live.start({ a: 1 });
  await live.edit('set', 'a', '2');
  cli.save({ 'out/versions/2/.pending': live.text(), 'out/config.json': '{"a":1}\n' });

  expect((await cli.run('get', 'a', '--to', 'out')).stdout).toBe('1\n');
  await live.edit('set', 'a', '2');

  expect(live.json()).toEqual({ a: 2 });
});

test('removes a name that is null', async ({ cli, live }) => {
  cli.save({ 'out/config.json': { a: null, b: null } });
  await live.edit('unset', 'a');
  expect(live.json()).toEqual({ b: null });
});

test('adds no name beside a list of flags, where its apps do not look', async ({ cli, live }) => {
  cli.save({ 'out/config.json': { flags: [{ name: 'search', enabled: true }] } });

  for (const command of ['set search false', 'maintenance on']) {
    expect(await live.try(...command.split(' '))).toMatchObject(refusal(1, '--as flag-list'));
  }
  await live.edit('set', 'search', 'false', '--as', 'flag-list');

  expect(live.json()).toEqual({ flags: [{ name: 'search', enabled: false }] });
});

test("a template's number never falls, so that apps do not hold it off", async ({ cli, live }) => {
  cli.save({ 'out/config.json': { ...TEMPLATE, version: { versionNumber: '57' } } });

  await live.edit('set', 'page_size', '5');
  expect(live.json().version).toEqual({ versionNumber: '58' });
  await live.edit('rollback');
  expect(live.json().version).toEqual({ versionNumber: '59' });
});

test('edits the definition that apps read, and not its mention in a group', async ({
  cli,
  live,
}) => {
  const parameterGroups = { Shop: { parameters: { pay: {} } } };
  const parameters = (value: string) => ({ pay: { defaultValue: { value } } });
  cli.save({ 'out/config.json': { parameters: parameters('true'), parameterGroups } });

  await live.edit('set', 'pay', 'false');
  expect(live.json()).toMatchObject({ parameters: parameters('false'), parameterGroups });
  await live.edit('unset', 'pay');
  expect(live.text()).not.toContain('pay');
});
