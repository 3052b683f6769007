import { expect, TEMPLATE, test } from '../../test-support/cli-test';

test('writes the values of no condition, and replaces no file with a faulty result', async ({
  cli,
}) => {
  cli.save({ t: TEMPLATE, bad: { ...TEMPLATE, conditions: [] } });

  expect((await cli.run('defaults', 't', '--out', 'src/defaults.json')).status).toBe(0);
  expect((await cli.run('defaults', 'bad', '--out', 't')).status).toBe(1);
  expect((await cli.run('defaults', 't', '--out', './t')).status).toBe(2);

  expect(JSON.parse(cli.read('src/defaults.json'))).toEqual({ page_size: '20', label: 'Add' });
  expect(JSON.parse(cli.read('t'))).toEqual(TEMPLATE);
});
