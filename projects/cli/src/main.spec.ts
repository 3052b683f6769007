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
  [['sevre'], '"sevre" is not a command'],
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
