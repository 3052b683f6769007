import { expect, refusal, TEMPLATE, test } from '../../test-support/live-test';

test('get shows one value, or all with the gate, and remote text as text', async ({
  cli,
  live,
}) => {
  await live.start('{ "v": 1.10, "api": { "url": "a" }, "note\\u001b[2J": "\\u009b" }');
  const get = (...args: string[]) => cli.run('get', ...args, '--to', 'out');

  expect((await get()).stdout).toBe(`v = 1.10
api = {"url":"a"}
note\\u001b[2J = "\\u009b"

Gate: The app is open.
This is version 1 of out/config.json
`);
  expect((await get('api.url')).stdout).toBe('"a"\n');
  expect((await get('api', '--json')).json).toMatchObject({ version: 1, value: { url: 'a' } });
  expect(await get('api.ulr')).toMatchObject(refusal(1, 'Did you mean "api.url"?'));
  expect(await cli.run('get', '--to', 'none')).toMatchObject(refusal(2, 'Nothing has been'));
});

test("get shows a template's conditions", async ({ cli, live }) => {
  await live.start(TEMPLATE);
  expect((await cli.run('get', 'page_size', '--to', 'out')).stdout).toBe(
    '"20"\n  under "alps": "30"\n  under "sale": "99"\n',
  );
});

test('pull saves what is live, but not over edits that were never published', async ({
  cli,
  live,
}) => {
  await live.start('{"v":1.10,"list":[{},2.0],"o":{"a":[1]}}');
  const pull = (...args: string[]) => cli.run('pull', ...args, '--to', 'out');
  const text = `{
  "v": 1.10,
  "list": [
    {},
    2.0
  ],
  "o": {
    "a": [
      1
    ]
  }
}
`;

  expect((await pull()).stdout).toBe(text);
  expect((await pull('mine.json')).stdout).toContain('--expect 1');
  expect(cli.read('mine.json')).toBe(text);
  await live.edit('set', 'v', '2');
  expect((await pull('mine.json')).status).toBe(0);

  cli.save({ 'mine.json': { v: 3 } });
  expect(await pull('mine.json')).toMatchObject(refusal(2, '~ v: 3 -> 2'));
  expect(await pull('out/config.json', '--yes')).toMatchObject(refusal(2, 'would replace'));
  await pull('mine.json', '--yes');
  expect(JSON.parse(cli.read('mine.json')).v).toBe(2);
});

test('diff takes versions, the live config and files', async ({ cli, live }) => {
  await live.start({ a: 1 });
  await live.edit('set', 'a', '2');
  cli.save({ '1': { a: 7 }, live: { a: 8 } });
  const diff = async (...args: string[]) => (await cli.run('diff', ...args)).stdout;

  expect(await diff('1', '2', '--to', 'out')).toBe('~ a: 1 -> 2\n1 change\n');
  expect(await diff('live', './1', '--to', 'out')).toBe('~ a: 2 -> 7\n1 change\n');
  expect(await diff('1', 'live')).toBe('~ a: 7 -> 8\n1 change\n');
});
