import { expect, placesOf, TEMPLATE, test } from '../../test-support/cli-test';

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
