import type * as Targeting from 'ngx-liveconfig/targeting';
import { importSource } from '../../../../scripts/import-source.mjs';
import { expect, refusal, TEMPLATE, test } from '../../test-support/live-test';

const USERS = Array.from({ length: 1000 }, (_, index) => `u${index}`);
const HOUR = 3_600_000;

let compileTemplate: typeof Targeting.compileTemplate;
test.beforeAll(async () => ({ compileTemplate } = await importSource('targeting')));

async function reached(template: object, name: string, now?: number, value = 'true') {
  const compiled = await compileTemplate(template);
  expect(compiled.issues).toEqual([]);
  return USERS.filter((id) => compiled.resolve({ id, now }).values[name] === value);
}

test('in a flat file, a ramp is a list of times, and a number stops it', async ({ live }) => {
  await live.start({ search: { enabled: false, owner: 'shop' }, size: 20 });

  await live.edit('rollout', 'search', '1', '--ramp', '10@2090-01-01,100%@2090-01-02');
  expect(live.json().search).toEqual({
    enabled: true,
    owner: 'shop',
    rollout_percentage: 1,
    ramp: [
      { at: '2090-01-01T00:00:00.000Z', percentage: 10 },
      { at: '2090-01-02T00:00:00.000Z', percentage: 100 },
    ],
  });
  await live.edit('rollout', 'search', '2.5');
  expect(live.json().search).toEqual({ enabled: true, owner: 'shop', rollout_percentage: 2.5 });

  for (const [args, status, message] of [
    [['search', '101'], 2, 'from 0 to 100'],
    [['search', '50', '--ramp', '10@1h'], 2, 'reaches more users'],
    [['search', '1', '--ramp', '10@2h,20@1h'], 2, 'comes later'],
    [['search', '1', '--ramp', '10'], 2, 'as in 10@1h'],
    [['size', '10'], 1, 'is no flag'],
  ] as const) {
    expect(await live.try('rollout', ...args)).toMatchObject(refusal(status, message));
  }
});

test('in a template, a ramp only adds users, and leaves no condition behind', async ({ live }) => {
  await live.start(TEMPLATE);
  const now = Date.now();

  await live.edit('rollout', 'search', '10', '--ramp', '50@1h', '--ramp', '100@1d');
  const [first, second, last] = await Promise.all(
    [0, 2, 25].map((hours) => reached(live.json(), 'search', now + hours * HOUR)),
  );
  expect([first, second, last].map(({ length }) => Math.round(length / 100))).toEqual([1, 5, 10]);
  expect(second).toEqual(expect.arrayContaining(first));

  await live.edit('rollout', 'search', '50');
  expect(await reached(live.json(), 'search', now + 25 * HOUR)).toEqual(second);
  await live.edit('set', 'search', 'false');
  expect(await reached(live.json(), 'search')).toEqual([]);
  expect(live.json().conditions).toEqual(TEMPLATE.conditions);
});

test("takes over a team's percent condition with its users, for any value", async ({ live }) => {
  const name = 'a_name_that_is_too_long_to_be_a_seed';
  const flag = { defaultValue: { value: 'false' }, conditionalValues: { ten: { value: 'true' } } };
  const conditions = [{ name: 'ten', expression: 'percent <= 10' }];
  await live.start({ conditions, parameters: { flag, [name]: { defaultValue: { value: 'a' } } } });
  const ten = await reached(live.json(), 'flag');

  await live.edit('rollout', 'flag', '30');
  expect(await reached(live.json(), 'flag')).toEqual(expect.arrayContaining(ten));
  await live.edit('rollout', 'flag', '0');
  expect(await reached(live.json(), 'flag')).toEqual([]);

  expect(await live.try('rollout', name, '20')).toMatchObject(refusal(1, '--value'));
  await live.edit('rollout', name, '20', '--value', 'b');
  await live.edit('rollout', name, '50');
  expect(Math.round((await reached(live.json(), name, undefined, 'b')).length / 100)).toBe(5);
  expect(live.text()).toMatch(/percent\('[-\w.]{1,32}'\) <= 50/);
});

test("a rollout of Firebase's own kind stays one, and can be taken back", async ({ live }) => {
  const rolloutValue = { rolloutId: 'r', value: 'a', percent: 30 };
  const search = { conditionalValues: { all: { rolloutValue } } };
  await live.start({ ...TEMPLATE, parameters: { search } });

  await live.edit('rollout', 'search', '0');
  await live.edit('set', 'search', 'b', '--condition', 'all');

  expect(live.json().parameters.search.conditionalValues).toEqual({
    all: { rolloutValue: { rolloutId: 'r', value: 'b', percent: 0 } },
  });
  const ramp = await live.try('rollout', 'search', '1', '--ramp', '2@1h');
  expect(ramp).toMatchObject(refusal(2, 'no ramp'));
});

test('a server template gets a tree', async ({ live }) => {
  await live.start({ conditions: [{ name: 'all', condition: { true: {} } }], parameters: {} });

  await live.edit('rollout', 'search', '20');
  await live.edit('rollout', 'search', '50');

  expect(live.json().conditions.map((one: object) => 'condition' in one)).toEqual([true, true]);
  expect(Math.round((await reached(live.json(), 'search')).length / 100)).toBe(5);
  const ramp = await live.try('rollout', 'search', '1', '--ramp', '2@1h');
  expect(ramp).toMatchObject(refusal(2, 'takes no ramp'));
});
