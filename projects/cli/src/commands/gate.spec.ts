import { Project } from '../../test-support/cli-test';
import { expect, refusal, TEMPLATE, test } from '../../test-support/live-test';

const gateOf = async (cli: Project, context: object, ...args: string[]) => {
  const user = JSON.stringify({ appVersion: '1.9', ...context });
  return (await cli.run('preview', 'out/config.json', '-c', user, '--json', ...args)).json.gate;
};

test('maintenance closes the app now, whatever an earlier one left', async ({ cli, live }) => {
  const platforms = { ios: { maintenance_mode: false, min_version: '1.0' } };
  await live.start({ a: 1, update_policy: { maintenance_end: '2020-01-01', platforms } });

  const on = await live.edit(
    'maintenance',
    'on',
    '--message',
    'Back soon',
    '--until',
    '2090-01-01',
  );

  expect(on.stdout).toContain(
    'Gate: The app is closed for maintenance until 2090-01-01T00:00:00Z, saying "Back soon".',
  );
  expect(await gateOf(cli, { platform: 'ios' })).toMatchObject({
    kind: 'maintenance',
    message: 'Back soon',
    minVersion: '1.0',
  });
  expect((await gateOf(cli, {}, '--at', '2090-01-02')).kind).toBe('upToDate');

  expect((await live.edit('maintenance', 'off')).stdout).toContain('Gate: The app is open.');
  await live.edit('maintenance', 'on', '--platform', 'android');
  expect((await gateOf(cli, {})).kind).toBe('upToDate');
  expect((await gateOf(cli, { platform: 'android' })).kind).toBe('maintenance');
  expect(live.json().a).toBe(1);
});

test('a version stays text, and the latest is never left below the minimum', async ({
  cli,
  live,
}) => {
  await live.start({ a: 1 });

  await live.edit('offer-version', '1.9.5');
  expect((await gateOf(cli, {})).kind).toBe('optionalUpdate');
  const { stdout } = await live.edit('require-version', '1.10');

  expect(stdout).toContain('Gate: The app is open; versions below 1.10 must update.');
  expect(live.json().update_policy).toEqual({ min_version: '1.10', latest_version: '1.10' });
  expect((await gateOf(cli, {})).kind).toBe('forceUpdate');
  expect(await live.try('offer-version', '1.2')).toMatchObject(refusal(1, 'above the latest'));
  await live.edit('require-version', 'none');
  expect(live.json().update_policy).toEqual({ latest_version: '1.10' });
});

test('in a template, the gate closes under every condition', async ({ cli, live }) => {
  const conditionalValues = {
    alps: { value: '{"min_version":"0.5"}' },
    sale: { useInAppDefault: true },
    all: { rolloutValue: { rolloutId: 'r', percent: 100, value: '{"x":1.10}' } },
  };
  const parameters = { update_policy: { defaultValue: { value: '{}' }, conditionalValues } };
  await live.start({ ...TEMPLATE, parameters });
  const kinds = () =>
    Promise.all(
      [{ country: 'AT' }, { now: '2091-01-01' }, {}].map(
        async (user) => (await gateOf(cli, { id: 'u', ...user })).kind,
      ),
    );

  await live.edit('maintenance', 'on');
  expect(await kinds()).toEqual(['maintenance', 'maintenance', 'maintenance']);
  await live.edit('maintenance', 'off');
  const { stdout } = await live.edit('require-version', '2');

  expect(await kinds()).toEqual(['upToDate', 'forceUpdate', 'forceUpdate']);
  expect(stdout).toContain('The app under "alps" is open; versions below 0.5 must update.');
  expect(live.text()).toContain('\\"x\\":1.10');
});

test('a policy may be spread over names, or have another name', async ({ cli, live }) => {
  await live.start({ down: false, min: '1.0' });
  await live.edit('maintenance', 'on', '--policy', 'app.gate');
  const policyFields = { maintenance_mode: 'down', min_version: 'min' };
  cli.save({ 'liveconfig.json': { targets: {}, policyFields } });

  await live.edit('maintenance', 'on');
  await live.edit('require-version', '1.10');

  expect(live.json()).toEqual({ down: true, min: '1.10', 'app.gate': { maintenance_mode: true } });
  const unmapped = await live.try('maintenance', 'on', '--message', 'Soon');
  expect(unmapped).toMatchObject(refusal(2, '--policy-field maintenance_message=NAME'));
});

test('a field outside the policy is a warning with its cure', async ({ cli, live }) => {
  cli.save({ a: { maintenance_mode: true } });
  const { stdout, stderr } = await live.edit('publish', 'a');

  expect(stderr).toContain('warning: "maintenance_mode" is outside the update policy');
  expect(stderr).toContain('run "liveconfig maintenance on"');
  expect(stdout).toContain('Gate: The app is open.');
  const mapped = ['--policy-field', 'maintenance_mode=maintenance_mode'];
  expect((await cli.run('check', 'a', '--strict', ...mapped)).status).toBe(0);
});

test('a slip leaves the gate as it was', async ({ live }) => {
  await live.start({ a: 1 });
  for (const [args, message] of [
    [['maintenance', 'true'], 'Say "on" or "off"'],
    [['maintenance', 'on', '--until', '2020-01-01'], 'That has passed'],
    [['maintenance', 'on', '--until', '30'], 'a duration such as 30m'],
    [['maintenance', 'on', '--platform', 'iOS'], 'Did you mean "ios"?'],
    [['require-version', 'latest'], 'is no version'],
  ] as const) {
    expect(await live.try(...args)).toMatchObject(refusal(2, message));
  }
  expect((await live.edit('maintenance', 'off')).stdout).toContain('Nothing to publish');
});

test("a platform's null or misspelt time does not keep it out of maintenance", async ({
  cli,
  live,
}) => {
  const platforms = {
    ios: { maintenance_mode: null },
    android: { maintenance_end: null },
    macos: { maintenanceEnd: '2020-01-01' },
    linux: { maintenanceStart: '2099-01-01', maintenance_until: '2020-01-01' },
  };
  cli.save({ 'out/config.json': { update_policy: { 'Maintenance-End': 'x', platforms } } });

  const { json } = await live.edit('maintenance', 'on', '--until', '2090-01-01', '--json');

  expect(json.gate).toEqual([
    { isClosed: true, summary: 'closed for maintenance until 2090-01-01T00:00:00Z' },
  ]);
  expect(live.json().update_policy.platforms).toEqual({
    ios: {},
    android: {},
    macos: {},
    linux: {},
  });
});

for (const [form, config, args] of [
  ['in the policy', (platforms: string) => ({ update_policy: { platforms } }), []],
  [
    'under a name of their own',
    (own: string) => ({ down: false, own }),
    ['--policy-field', 'maintenance_mode=down', '--policy-field', 'platforms=own'],
  ],
] as const) {
  test(`platforms as JSON text ${form} are shown, opened and kept`, async ({ cli, live }) => {
    cli.save({ 'out/config.json': config('{"ios":{"maintenance_mode":true,"min_version":"2"}}') });

    const { stdout } = await live.edit('require-version', 'none', '--platform', 'web', ...args);
    expect(stdout).toContain('Gate: The app on ios is closed for maintenance');
    await live.edit('maintenance', 'off', ...args);

    expect((await gateOf(cli, { platform: 'ios' }, ...args)).kind).toBe('forceUpdate');
    expect(live.text()).toContain('"{\\"ios\\":{\\"min_version\\":\\"2\\"}');
  });
}

test('the gate is not called open or closed for users to whom it may not be', async ({
  cli,
  live,
}) => {
  const gate = async (config: object): Promise<string> => {
    cli.save({ 'out/config.json': config });
    const { stdout, stderr } = await cli.run('get', '--to', 'out');
    return stdout + stderr;
  };
  const update_policy = {
    defaultValue: { value: '{"maintenance_mode":true}' },
    conditionalValues: { alps: { useInAppDefault: true } },
  };

  const shown = await gate({ ...TEMPLATE, parameters: { update_policy } });
  expect(shown).toContain('under "alps": (the app\'s default)');
  expect(shown).toContain('Gate: The app under "alps" is open.');
  expect(await gate({ update_policy: '{"maintenance_mode":tr' })).toContain('last valid policy');
  const cure = '--policy-field maintenance_mode=maintenance_mode';
  expect(await gate({ maintenance_mode: true })).toContain(cure);
  expect((await live.edit('maintenance', 'off')).stdout).toContain(cure);
});

test('a condition gets only the fields that an edit sets, and follows the other defaults', async ({
  cli,
  live,
}) => {
  const text = (value: string) => ({ defaultValue: { value } });
  const note = { ...text('Soon'), conditionalValues: { alps: { useInAppDefault: true } } };
  const parameters = { down: text('false'), min: text('1.0'), latest: text('3.0'), note };
  const policyFields = {
    maintenance_mode: 'down',
    min_version: 'min',
    latest_version: 'latest',
    maintenance_message: 'note',
  };
  cli.save({ 'liveconfig.json': { policyFields } });
  await live.start({ ...TEMPLATE, parameters });
  const under = (condition: string, value: string) => ({
    conditionalValues: { [condition]: { value } },
  });

  await live.edit('require-version', '1.5', '--condition', 'alps');
  const min = { ...parameters.min, ...under('alps', '1.5') };
  expect(live.json().parameters).toEqual({ ...parameters, min });
  await live.edit('set', 'down', 'true');
  expect((await gateOf(cli, { country: 'AT' })).kind).toBe('maintenance');

  // A field that is asked for is the condition's own, even if the default says the same.
  await live.edit('maintenance', 'on', '--condition', 'sale');
  await live.edit('require-version', '4', '--condition', 'alps');
  expect(live.json().parameters).toEqual({
    down: { ...text('true'), ...under('sale', 'true') },
    min: { ...parameters.min, ...under('alps', '4') },
    latest: { ...parameters.latest, ...under('alps', '4') },
    note,
  });
});
