import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { CLI } from '../../../../e2e/support/paths';
import { expect, refusal, test } from '../../test-support/live-test';

test('without a terminal, only publish and rollback N go ahead unasked', async ({ cli, live }) => {
  await live.start({ a: 1 });
  await live.edit('set', 'a', '2');

  for (const args of [['set', 'a', '1'], ['rollback']]) {
    const run = await cli.run(...args, '--to', 'out');
    expect(run).toMatchObject({
      ...refusal(2, 'Give --yes'),
      stdout: expect.stringContaining('~ a: 2 -> 1'),
    });
  }
  expect(live.json()).toEqual({ a: 2 });
  expect((await cli.run('rollback', '1', '--to', 'out')).status).toBe(0);
});

test('a terminal is asked, and again if the change has become another', async ({
  live,
  folder,
}) => {
  const hasScript = spawnSync('script', ['-qec', 'true', '/dev/null']).status === 0;
  test.skip(!hasScript, 'It takes the "script" of util-linux to give the command a terminal.');
  await live.start({ a: 1 });
  const start = () => {
    const command = `"${process.execPath}" "${CLI}" set a 5 --to out`;
    const child = spawn('script', ['-qec', command, '/dev/null'], { cwd: folder });
    const exit = once(child, 'exit');
    let screen = '';
    child.stdout.on('data', (chunk) => (screen += chunk));
    const asked = (change: string) =>
      expect.poll(() => screen).toMatch(new RegExp(`${change}[^]*y/N`));
    return { exit, asked, answer: (word: string) => child.stdin.write(`${word}\n`) };
  };

  const declined = start();
  await declined.asked('a: 1 -> 5');
  declined.answer('');
  expect([(await declined.exit)[0], live.json()]).toEqual([1, { a: 1 }]);

  const accepted = start();
  await accepted.asked('a: 1 -> 5');
  await live.edit('set', 'a', '2');
  accepted.answer('y');
  await accepted.asked('a: 2 -> 5');
  accepted.answer('y');
  expect([(await accepted.exit)[0], live.json()]).toEqual([0, { a: 5 }]);
});

test('a publish that drops names says so first, and a rollback shows the gate', async ({
  cli,
  live,
}) => {
  await live.start({ search: true, size: 20 });
  cli.save({ policy: { update_policy: { maintenance_mode: true } } });

  expect((await live.edit('publish', 'policy')).stdout).toMatch(
    /^This drops 2 names, .*search, size/,
  );
  await live.edit('rollback');
  expect(live.json()).toEqual({ search: true, size: 20 });

  const { json } = await live.edit('rollback', '2', '--json');
  expect(json).toMatchObject({
    version: 4,
    dropped: ['search', 'size'],
    gate: [{ isClosed: true }],
  });
});

test('each version has an author and a reason', async ({ cli, live }) => {
  await live.start({ a: 1 }, '--author', 'Day shift');
  expect(await live.try('rollback')).toMatchObject(refusal(2, 'nothing to undo'));
  await live.edit('set', 'a', '2', '--author', 'Night shift', '-m', 'Too slow');
  await live.edit('set', 'a', '3');

  const { json } = await cli.run('versions', 'out', '--json');

  expect(json.versions).toMatchObject([
    { description: 'Set a to 3', author: expect.stringMatching(/./) },
    { description: 'Too slow', author: 'Night shift' },
    { author: 'Day shift' },
  ]);
  expect((await cli.run('versions', 'out')).stdout).toContain('Too slow  (Night shift)');
});

test('the webhook gets text, and its failure is a warning without its address', async ({
  live,
}) => {
  const bodies: string[] = [];
  const server = createServer(async (request, response) => {
    bodies.push(await text(request));
    response.writeHead(bodies.length > 1 ? 500 : 200).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const webhook = [
    '--webhook',
    `http://127.0.0.1:${(server.address() as AddressInfo).port}/secret`,
  ];
  await live.start({ a: 'x' });

  try {
    const args = ['--author', 'On call', '-m', '@channel\nnow', ...webhook];
    expect((await live.edit('set', 'a', '<!here> & <http://a|b>', ...args)).stderr).toBe('');
    expect(JSON.parse(bodies[0])).toMatchObject({
      mrkdwn: false,
      text: `On call published version 2 to out: @\u200bchannel\\u000anow
~ a: "x" -&gt; "&lt;!here&gt; &amp; &lt;http://a|b&gt;"
Gate: The app is open.`,
    });
    expect((await live.edit('set', 'a', 'y', ...webhook)).stderr).toContain('answered 500');
  } finally {
    await new Promise((resolve) => server.close(resolve));
  }
  const { stderr } = await live.edit('set', 'a', 'z', ...webhook);
  expect([stderr.includes('cannot be reached'), stderr.includes('secret')]).toEqual([true, false]);
  expect(await live.try('set', 'a', 'b', '--webhook', 'slack')).toMatchObject(refusal(2, 'http'));
  expect(live.json()).toEqual({ a: 'z' });
});
