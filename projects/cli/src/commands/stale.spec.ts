import { CliRun } from '../../../../e2e/support/run-cli';
import { expect, test } from '../../test-support/cli-test';

const DAY = 86_400_000;
const share = (rollout_percentage: number, ramp?: object[]): object => ({
  enabled: true,
  rollout_percentage,
  ramp,
});
const foundBy = ({ json }: CliRun): string[] =>
  json.stale.map(({ kind, name }: Record<string, string>) => `${kind} ${name}`);

test('lists keys without a value, names without a key and finished rollouts', async ({ cli }) => {
  cli.makeApp();
  cli.save({
    c: {
      done: share(100),
      half: share(50),
      plain: true,
      kill: share(100),
      api: { url: '/api', old: 1 },
      left: 1,
      update_policy: { maintenance_mode: false },
    },
    'keys.ts': `import { booleanKey, stringKey } from 'ngx-liveconfig';
      import { rolloutKey } from 'ngx-liveconfig/targeting';
      export const keys = [rolloutKey('done'), booleanKey('half'), booleanKey('plain'), booleanKey('gone'),
        booleanKey('kill', true, { activation: 'immediate' }), stringKey('api.url')];`,
  });

  const run = await cli.run('stale', 'c', '--keys', 'keys.ts');

  expect(run.status).toBe(1);
  expect(run.stdout)
    .toBe(`missing     gone: The app has this key, and the config has no value for it.
unread      api.old: No key reads this name.
unread      left: No key reads this name.
rolled-out  done: Its rollout has reached 100%.
c: 4 stale names
`);
  const ignored = ['gone', 'api.old', 'left', 'done'].flatMap((name) => ['--ignore', name]);
  expect(await cli.run('stale', 'c', '-k', 'keys.ts', '--json', ...ignored)).toMatchObject({
    status: 0,
    json: { ok: true, stale: [] },
  });
});

test('a key of any builder expires after its last day', async ({ cli }) => {
  cli.makeApp();
  const plain = 'boolean number integer string url color date bytes list'.split(' ');
  const names = [...plain, 'enum', 'json', 'custom', 'rollout'];
  cli.save({
    c: Object.fromEntries([...names, 'typo'].map((name) => [name, null])),
    'keys.ts': `import * as rc from 'ngx-liveconfig/core';
      import { rolloutKey } from 'ngx-liveconfig/targeting';
      import { z } from 'zod';
      const options = { expires: '2030-01-31' };
      export const keys = [${plain.map((name) => `rc.${name}Key('${name}', undefined, options)`)},
        rc.enumKey('enum', ['a'], 'a', options), rc.jsonKey('json', z.number(), 1, options),
        rc.customKey('custom', String, '', options), rolloutKey('rollout', false, options),
        rc.booleanKey('typo', false, { expires: 'soon' })];`,
  });
  const at = (time: string) => cli.run('stale', 'c', '-k', 'keys.ts', '--json', '--at', time);

  expect((await at('2030-01-31T23:59Z')).json.stale).toEqual([
    { name: 'typo', kind: 'expired', message: expect.stringContaining('"soon". Give a date') },
  ]);
  expect(foundBy(await at('2030-02-01')).sort()).toEqual(
    [...names, 'typo'].map((name) => `expired ${name}`).sort(),
  );
});

test('a ramp is finished once its step to 100% has come', async ({ cli }) => {
  cli.save({ c: { flags: { search: share(1, [{ at: '2090-01-01T00:00Z', percentage: 100 }]) } } });
  const early = await cli.run('stale', 'c');
  expect([early.status, early.stdout]).toEqual([
    0,
    expect.stringContaining("Without the app's keys"),
  ]);
  expect(foundBy(await cli.run('stale', 'c', '--json', '--at', '2090-01-01'))).toEqual([
    'rolled-out flags.search',
  ]);
});

test("a template's flag is finished when a share of 100% leaves nobody out", async ({ cli }) => {
  const [on, off] = [{ value: 'true' }, { value: 'false' }];
  const flag = (conditionalValues: object): object => ({ defaultValue: off, conditionalValues });
  const rollout = (percent: number): object => ({
    rolloutValue: { rolloutId: 'r', value: 'true', percent },
  });
  const conditions = Object.entries({
    alps: "device.country in ['at']",
    most: "percent('a') <= 99.9",
    all: "percent('a') <= 100",
    allInAlps: "device.country in ['at'] && percent <= 100",
    later: "dateTime >= dateTime('2090-01-01T00:00:00') && percent('a') <= 100",
    anyone: 'true',
  }).map(([name, expression]) => ({ name, expression }));
  const parameters = {
    done: flag({ most: on, all: on }),
    most: flag({ most: on }),
    excepted: flag({ alps: off, all: on }),
    local: flag({ allInAlps: on }),
    ramped: flag({ most: on, later: on }),
    firebase: flag({ anyone: rollout(100) }),
    partial: flag({ anyone: rollout(99) }),
  };
  cli.save({ t: { conditions, parameters } });

  const finished = ['rolled-out done', 'rolled-out firebase'];
  expect(foundBy(await cli.run('stale', 't', '--json'))).toEqual(finished);
  expect(foundBy(await cli.run('stale', 't', '--json', '--at', '2090-01-02')).sort()).toEqual([
    ...finished,
    'rolled-out ramped',
  ]);
});

test('--age lists the flags that no version and no ramp has changed for so long', async ({
  cli,
}) => {
  const ago = (days: number): string => new Date(Date.now() - days * DAY).toISOString();
  const ramped = share(1, [{ at: ago(5), percentage: 50 }]);
  const history = [
    [200, { still: false, early: false, late: false, back: true, ramped, size: 1 }],
    [100, { still: false, early: true, late: false, back: true, ramped, size: 1 }],
    [50, { still: false, early: true, late: true, back: false, ramped, size: 1 }],
    [10, { still: false, early: true, late: true, back: true, ramped, size: 1, fresh: true }],
  ] as const;
  for (const [index, [days, c]] of history.entries()) {
    cli.save({ c });
    expect((await cli.run('publish', 'c', '--to', 'site')).status).toBe(0);
    const record = `site/versions/${index + 1}/version.json`;
    cli.save({ [record]: { ...JSON.parse(cli.read(record)), publishedAt: ago(days) } });
  }
  cli.save({ 'liveconfig.json': { targets: { prod: './site' } } });
  const olderThan = (age: string) => cli.run('stale', '--to', 'prod', '--age', age, '--json');

  expect(foundBy(await olderThan('90d'))).toEqual(['unchanged still', 'unchanged early']);
  expect(foundBy(await olderThan('150d'))).toEqual(['unchanged still']);
  expect(await olderThan('300d')).toMatchObject({
    status: 0,
    json: { notes: expect.arrayContaining(['The history has no version of that age.']) },
  });
});

test("--age counts a change of a flag's condition as a change", async ({ cli }) => {
  const flag = (condition: string): object => ({
    conditionalValues: { [condition]: { value: 'true' } },
  });
  for (const percent of [10, 20]) {
    const conditions = [
      { name: 'grows', expression: `percent <= ${percent}` },
      { name: 'stays', expression: 'percent <= 5' },
    ];
    cli.save({ t: { conditions, parameters: { a: flag('grows'), b: flag('stays') } } });
    await cli.run('publish', 't', '--to', 'site');
  }
  const record = 'site/versions/1/version.json';
  cli.save({
    [record]: { ...JSON.parse(cli.read(record)), publishedAt: '2020-01-01T00:00:00.000Z' },
  });

  expect(foundBy(await cli.run('stale', '--to', 'site', '--age', '90d', '--json'))).toEqual([
    'unchanged b',
  ]);
});

for (const [kind, c] of Object.entries({
  'flat file': { search: false },
  template: { parameters: { search: { defaultValue: { value: 'false' } } } },
})) {
  test(`follows the ramp that "rollout" writes into a ${kind}`, async ({ cli }) => {
    cli.save({ c });
    await cli.run('publish', 'c', '--to', 'site');
    await cli.run('rollout', 'search', '1', '--ramp', '10@1h,100@1d', '--to', 'site', '--yes');
    const after = async (days: number): Promise<string[]> =>
      foundBy(
        await cli.run('stale', '--to', 'site', '--json', '--at', `${Date.now() + days * DAY}`),
      );

    expect([await after(0.5), await after(2)]).toEqual([[], ['rolled-out search']]);
  });
}

test('says what is wrong with its options', async ({ cli }) => {
  cli.save({ c: {} });
  for (const [args, message] of [
    [['c', '--age', '90d'], '--age needs a history'],
    [['--to', 'site', '--age', '90'], '--age is "90"'],
    [['c', '--to', 'site'], 'Name one file or one target'],
    [['--to', 'site'], 'Nothing has been published'],
  ] as const) {
    expect(await cli.run('stale', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  }
});
