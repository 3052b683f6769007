import { expect, placesOf, test } from '../../test-support/cli-test';

test('samples, one on each line, may have comments between them', async ({ cli }) => {
  const lines = ['// Ours', '{"id":"a"} // Staff', '// Guests', '{"id":"b"}', '{"contry":"AT"}'];
  cli.save({ 'users.jsonl': lines.join('\r\n'), 'out/config.json': {} });

  // The slip on the last line ends the command, and shows that the lines before it were read.
  const run = await cli.run('console', '--to', 'out', '--samples', 'users.jsonl', '--json');

  expect(placesOf(run)).toEqual(['5:2 error context']);
});
