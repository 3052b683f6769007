import { expect, TEMPLATE, test } from '../../test-support/live-test';

const [ON, OFF] = [{ value: 'true' }, { value: 'false' }];
const flag = (defaultValue: object, conditionalValues: object) => ({
  ...TEMPLATE,
  parameters: { f: { defaultValue, conditionalValues } },
});
const rolledOut = { all: { rolloutValue: { rolloutId: 'r', value: 'true', percent: 10 } } };
const ramp = [{ at: '2020-01-01T00:00Z', percentage: 50 }];
const share = { enabled: true, rollout_percentage: 1, ramp };
const ALPS = 'Users who meet "alps" may keep another value of f.';

const CASES: Record<string, [config: object, command: string, note: string]> = {
  "a condition leaves its users to the app's default": [
    flag(OFF, { alps: { useInAppDefault: true } }),
    'set f false',
    ALPS,
  ],
  'an earlier condition wins': [flag(ON, { alps: ON }), 'set f false --condition all', ALPS],
  'a condition keeps a flag on at 0%': [flag(OFF, { alps: ON }), 'rollout f 0', ALPS],
  'a condition keeps a flag off at 100%': [flag(OFF, { alps: OFF }), 'rollout f 100', ALPS],
  "a condition's value reaches only a share": [
    flag(ON, rolledOut),
    'set f false --condition all',
    'Only 10% of users who meet "all"',
  ],
  'a share is one of a condition': [
    flag(OFF, rolledOut),
    'rollout f 100',
    'among users who meet "all"',
  ],
  'a ramp has gone past the new share': [{ f: share }, 'rollout f 10', 'from 50% to 10%'],
  'older apps keep a flag on': [{ f: true }, 'rollout f 0 --ramp 5@1h', 'keeps f on'],
  'a rollout becomes text': [{ f: share }, 'set f flase', 'was a boolean and becomes text'],
  "a template's flag becomes text": [flag(ON, {}), 'set f flase', 'was a boolean and becomes text'],
  'a number becomes a boolean': [{ a: { n: 5 } }, 'set a.n true', 'a.n was a number'],
  'null is written as text': [{ f: 'a' }, 'set f null', 'becomes the text "null"'],
  'null drops a name': [{ f: true }, 'set f null', 'This drops 1 name'],
};

for (const [title, [config, command, note]] of Object.entries(CASES)) {
  test(`says so when ${title}`, async ({ cli, live }) => {
    cli.save({ 'out/config.json': config });
    expect((await live.edit(...command.split(' '))).stdout).toContain(note);
  });
}

test('a name that a path still finds is not called dropped', async ({ cli, live }) => {
  cli.save({ 'out/config.json': { api: { url: 'a' }, 'api.url': 'b' } });
  expect((await live.edit('unset', 'api.url', '--json')).json).toMatchObject({
    dropped: [],
    notes: [expect.stringContaining('Apps still find a value for api.url')],
  });
});

test('says so when an edit starts a new folder', async ({ live }) => {
  expect((await live.edit('maintenance', 'on')).stdout).toContain('There was no config at out');
});
