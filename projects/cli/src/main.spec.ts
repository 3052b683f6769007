import { runCli } from '../../../e2e/support/run-cli';
import { expect, test } from '../../../e2e/support/server-test';

test('--help describes the program, or one command', () => {
  expect(runCli('--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^ +serve /m),
  });
  expect(runCli('serve', '-h')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--allow-writes'),
  });
});

for (const [args, message] of [
  [[], 'Name a command'],
  [['sevre'], '"sevre" is not a command. Did you mean "serve"?'],
  [['diff', 'a.json'], 'Name two files'],
  [['publish', 'a.json'], 'Name the publish folder'],
  [['rollback', 'last', '--to', 'out'], 'The version is "last"'],
  [['versions', '--to', 'missing'], 'Nothing has been published'],
  [['check', 'a.json', '--as', 'yaml'], '--as is "yaml"'],
  [['serve'], 'Name one file'],
  [['serve', 'a.json', 'b.json'], 'Name one file'],
  [['serve', 'a.json', '--prot', '1'], "Unknown option '--prot'"],
  [['serve', 'a.json', '--port', '70000'], '--port is "70000"'],
  [['serve', 'missing.json'], 'There is no file at'],
  [['serve', '.'], '. is not a file'],
] as const) {
  test(`"liveconfig ${args.join(' ')}" is misuse`, () => {
    expect(runCli(...args)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(`liveconfig: ${message}`),
    });
  });
}

test('with --json, a failure is JSON too', () => {
  const { status, stdout } = runCli('check', 'missing.json', '--json');
  expect([status, JSON.parse(stdout)]).toEqual([
    2,
    { ok: false, error: expect.stringContaining('There is no file'), findings: [] },
  ]);
});
