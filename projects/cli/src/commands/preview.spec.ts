import { expect, placesOf, TEMPLATE, test } from '../../test-support/cli-test';
import { keysFileOf, KeyTable, runApp } from '../../test-support/real-app';

test('resolves for a context, a date and a variant, with the reasons', async ({ cli }) => {
  cli.save({ t: TEMPLATE, 'user.json': '{ "country": "AT", /* Vienna */ "now": "2089-01-01" }' });

  const { json } = await cli.run(
    'preview',
    't',
    '-c',
    'user.json',
    '--variant',
    'button=bold',
    '--json',
  );
  const later = await cli.run(
    'preview',
    't',
    '-c',
    '{"id":"u"}',
    '--at',
    '2090-01-01',
    '--variant',
    'button=',
  );

  expect(json.values).toEqual({ page_size: '30', label: 'Buy it now', hint: 'Hi' });
  expect(json).toMatchObject({
    reasons: { page_size: { condition: 'alps' } },
    variants: { button: 'bold' },
    gate: { kind: 'idle' },
    nextChangeAt: Date.UTC(2090, 0, 1),
  });
  expect(later.stdout).toMatch(/^page_size = "99"\n +false +"alps": .*no country\n +won +"sale"/);
  expect(later.stdout).toContain('Experiment "button": not in it');
});

test("shows the gate for the context's version, platform and language", async ({ cli }) => {
  const policy = {
    latest_version: '2',
    force_update_message: { en: 'Update', de: 'Bitte aktualisieren' },
    platforms: { ios: { force_update_after: '2090-01-01' } },
  };
  cli.save({ c: { update_policy: policy } });
  const context = '{ "appVersion": "1.5", "platform": "ios", "language": "de" }';

  expect((await cli.run('preview', 'c', '-c', context, '--json')).json.gate.kind).toBe(
    'optionalUpdate',
  );
  expect((await cli.run('preview', 'c', '-c', context, '--at', '2091-01-01')).stdout).toContain(
    'Update gate: forceUpdate (blocking)\n  message: Bitte aktualisieren',
  );
});

test('works on past a bad condition, as an app does, and reports it', async ({ cli }) => {
  const conditions = [
    { name: 'alps', expression: 'user.isAlpine' },
    ...TEMPLATE.conditions.slice(1),
  ];
  cli.save({ t: { ...TEMPLATE, conditions } });
  const run = await cli.run('preview', 't', '--json');
  expect([run.status, run.json.values.page_size, ...placesOf(run)]).toEqual([
    1,
    '20',
    '5:22 error condition',
  ]);
});

test('refuses a context, time or variant that would be ignored', async ({ cli }) => {
  cli.save({ t: TEMPLATE });
  for (const [args, message] of [
    [
      ['-c', '{"contry":"AT","appVersion":2.1}'],
      /1:2: .*Did you mean "country"[^]*1:29: .*\n.*in quotes/,
    ],
    [['-c', '{"country":"Austria"}'], /two letters/],
    [['--at', '01/02/2030'], /--at is "01\/02\/2030"/],
    [['--at', '1900000000'], /epoch milliseconds/],
    [['--variant', 'button=loud'], /It has "control", "bold"/],
    [['--variant', 'buton=bold'], /The file has "button"/],
  ] as const) {
    expect(await cli.run('preview', 't', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  }
});

test('a percentage is on or off for the same users as in an app', async ({ cli, listen }) => {
  const half = { enabled: true, rollout_percentage: 50 };
  const flags = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`f${index}`, half]));
  const config = { ...flags, text: JSON.stringify(half), group: flags };
  const names = [...Object.keys(flags).flatMap((name) => [name, `group.${name}`]), 'text'];
  const keys: KeyTable = Object.fromEntries(names.map((name) => [name, ['booleanKey', false]]));
  const origin = await listen((_, response) => response.end(JSON.stringify(config)));
  cli.save({ c: config, 'keys.mjs': keysFileOf(keys) });

  for (const id of ['u1', 'üser 2']) {
    const { values } = await runApp([origin], { keys, id });
    const args = ['preview', 'c', '-c', JSON.stringify({ id }), '--json'];
    expect(new Set(Object.values(values))).toEqual(new Set([true, false]));
    expect((await cli.run(...args)).json.values).toEqual({ ...values, group: flags });
    expect((await cli.run(...args, '--keys', 'keys.mjs')).json.values).toEqual(values);
  }
});

test('gives the percentage as the reason, and decides nothing without an id', async ({ cli }) => {
  const search = { enabled: true, rollout_percentage: 10 };
  const parameters = { search: { defaultValue: { value: JSON.stringify(search) } } };
  cli.save({ c: { search, cache: { enabled: true } }, t: { parameters } });

  for (const file of ['c', 't']) {
    expect((await cli.run('preview', file, '-c', '{"id":"u1"}')).stdout).toMatch(
      /^search = off\n +rollout +on for 10% of users, and this user is not among them\n/,
    );
  }
  expect((await cli.run('preview', 'c')).stdout).toMatch(
    /^search = on or off\n.*10%.*"id".*\ncache = \{"enabled":true\}\n/,
  );
});

test('follows a ramp to the time of --at, and says when it next grows', async ({ cli }) => {
  const [ten, all] = ['2090-01-01T10:00:00.000Z', '2090-01-02T10:00:00.000Z'];
  const ramp = [
    { at: all, percentage: 100 },
    { at: ten, percentage: 10 },
  ];
  const search = { enabled: true, rollout_percentage: 1, ramp };
  cli.makeApp();
  cli.save({
    c: { search, own: search },
    'keys.ts': `import { booleanKey } from 'ngx-liveconfig';
      import { rolloutKey } from 'ngx-liveconfig/targeting';
      export const keys = [booleanKey('search'), rolloutKey('own', false, { bucket: 50 })];`,
  });
  const preview = (...args: string[]) => cli.run('preview', 'c', '-c', '{"id":"u1"}', ...args);

  expect((await preview()).stdout).toMatch(
    /^search = off\n.* 1% of users.*\n +ramp +10% from 2090-01-01T10:00.*at 2090-01-01T10:00/s,
  );
  for (const keys of [[], ['--keys', 'keys.ts']]) {
    const during = (await preview('--at', ten, '--json', ...keys)).json;
    expect([during.values.search, during.reasons.search.rollout.percentage]).toEqual([false, 10]);
    expect(during.nextChangeAt).toBe(Date.parse(all));
    const after = (await preview('--at', all, '--json', ...keys)).json;
    expect([after.values, after.nextChangeAt]).toEqual([{ search: true, own: true }, undefined]);
  }
});

test("with keys, shows what each reads: defaults, refusals and a rolloutKey's bucket", async ({
  cli,
}) => {
  cli.makeApp();
  const share = { enabled: true, rollout_percentage: 1 };
  cli.save({
    c: { size: '30', limit: 'lots', early: share, data: share },
    'keys.ts': `import { jsonKey, numberKey, stringKey } from 'ngx-liveconfig';
      import { rolloutKey } from 'ngx-liveconfig/targeting';
      import { z } from 'zod';
      export const keys = [numberKey('size', 1), numberKey('limit', 5), stringKey('hint', 'Hi'),
        jsonKey('data', z.object({ enabled: z.boolean() })), rolloutKey('early', false, { bucket: 0 })];`,
  });

  const { stdout } = await cli.run('preview', 'c', '--keys', 'keys.ts', '-c', '{"id":"u1"}');

  expect(stdout).toContain(`size = 30
limit = 5 (the app's default)
  refused   "limit" cannot be "lots": expected a number.
hint = "Hi" (the app's default)
data = {"enabled":true}
early = on
  rollout   on for 1% of users, and this user is among them
`);
});
