import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { startCli } from '../../../../e2e/support/run-cli';
import { expect, TEMPLATE, test } from '../../test-support/cli-test';

const FORMAT_1 = JSON.parse(
  readFileSync(new URL('../targets/folder/format-1.fixture.json', import.meta.url), 'utf8'),
);
const INTERRUPT = new URL('../../test-support/interrupt.mjs', import.meta.url);
const publish = (file: string, ...args: string[]) => ['publish', file, '--to', 'out', ...args];
const refusal = (status: number, text: string) => ({
  status,
  stderr: expect.stringContaining(text),
});

test('writes format 1, as plain JSON, and a rollback is a new version', async ({ cli, folder }) => {
  cli.save({ a: '{ "page_size": 20, /* c */ }', b: Buffer.from('{"page_size": 30}', 'utf16le') });
  const seconds = new Set<number>();

  for (const args of [
    publish('a', '-m', 'First'),
    publish('b', '-m', 'More'),
    ['rollback', '1', '--to', 'out'],
  ]) {
    expect(await cli.run(...args, '--author', 'On call')).toMatchObject({ status: 0, stderr: '' });
    seconds.add(Math.floor(statSync(join(folder, 'out/config.json')).mtimeMs / 1000));
  }

  for (const [file, content] of Object.entries<string | object>(FORMAT_1)) {
    if (typeof content === 'string') expect(cli.read(file)).toBe(content);
    else
      expect(JSON.parse(cli.read(file))).toEqual({
        ...content,
        publishedAt: expect.any(String),
        author: 'On call',
      });
  }
  expect(seconds.size, 'files of one size differ in their second').toBe(3);
});

test('reads format 1, and refuses a later one or a changed version', async ({ cli }) => {
  cli.save(FORMAT_1);
  expect((await cli.run('versions', '--to', 'out')).stdout).toBe(
    `* 3  2026-12-03T09:00:00.000Z  Roll back to version 1
  2  2026-12-02T09:00:00.000Z  More
  1  2026-12-01T09:00:00.000Z  First
`,
  );
  const rollback = (version: string) => cli.run('rollback', version, '--to', 'out');

  expect(await rollback('7')).toMatchObject(refusal(2, 'The latest is 3'));
  cli.save({ 'out/versions/1/config.json': '{}' });
  expect(await rollback('1')).toMatchObject(refusal(1, 'has changed'));
  cli.save({ 'out/versions/3/version.json': { format: 2 } });
  expect(await rollback('2')).toMatchObject(refusal(2, 'Update ngx-liveconfig'));
});

test("a template carries its version's number, also after a rollback", async ({ cli }) => {
  cli.save({ t: { ...TEMPLATE, etag: 'e', version: { versionNumber: '47', updateUser: {} } } });
  await cli.run(...publish('t'));
  const { json } = await cli.run('rollback', '1', '--to', 'out', '--json');

  expect(json).toMatchObject({ ok: true, version: 2, rollbackOf: 1, kind: 'template' });
  expect(JSON.parse(cli.read('out/config.json'))).toEqual({
    ...TEMPLATE,
    version: { versionNumber: '2' },
  });
});

test('checks first, and overwrites nothing that it does not expect', async ({ cli, folder }) => {
  cli.save({ a: { a: 1 }, twice: '{ "a": 1, "a": 2 }', t: TEMPLATE });
  expect(await cli.run(...publish('twice'))).toMatchObject(refusal(1, 'twice:1:11: error'));
  expect(existsSync(join(folder, 'out'))).toBe(false);

  cli.save(FORMAT_1);
  expect(await cli.run(...publish('a', '--expect', '2'))).toMatchObject(refusal(1, 'is 3, not 2'));
  expect(await cli.run(...publish('t'))).toMatchObject(refusal(1, 'apps read differently'));
  cli.save({ 'out/config.json': '{"hotfix":1}' });
  expect(await cli.run(...publish('a'))).toMatchObject(refusal(1, 'no publish put there'));
  expect(await cli.run('versions', 'out', '--json')).toMatchObject({
    status: 1,
    json: { current: null },
  });
  expect(cli.read('out/config.json')).toBe('{"hotfix":1}');

  expect((await cli.run(...publish('a', '--expect', '3', '--force'))).status).toBe(0);
  expect(cli.read('out/config.json')).toBe('{"a":1}\n');
});

test('of simultaneous publishes on one version, one wins', async ({ cli, folder }) => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  cli.save(Object.fromEntries(names.map((name) => [name, { name }])));

  const runs = await Promise.all(names.map((name) => cli.run(...publish(name, '--expect', '0'))));

  expect(runs.map(({ status }) => status).sort()).toEqual([0, 1, 1, 1, 1, 1]);
  expect(JSON.parse(cli.read('out/config.json')).name).toBe(
    names[runs.findIndex(({ status }) => !status)],
  );
  expect(readdirSync(join(folder, 'out/versions'))).toEqual(['1']);
});

test('another publish at any step is never overwritten', async ({ cli, folder }) => {
  test.slow();
  const outcomes = new Set<string>();
  for (let step = 1; ; step++) {
    rmSync(join(folder, 'out'), { recursive: true, force: true });
    cli.save({ ...FORMAT_1, a: { by: 'a' }, b: { by: 'b' } });
    const hook = `${INTERRUPT}?step=${step}&${publish('b')
      .map((arg) => `run=${arg}`)
      .join('&')}`;
    const { status, stderr } = await startCli(folder, publish('a'), ['--import', hook]);
    if (!stderr.includes('The other')) break;

    const numbers = readdirSync(join(folder, 'out/versions')).slice(3);
    const order = numbers
      .map((n) => JSON.parse(cli.read(`out/versions/${n}/config.json`)).by)
      .join('');
    expect(stderr).toContain('The other ended with 0');
    expect([status, stderr.includes('Another publish came first')]).toEqual(
      order === 'b' ? [1, true] : [0, false],
    );
    expect(JSON.parse(cli.read('out/config.json')).by).toBe(order.at(-1));
    // Only one that had not yet looked at the folder may follow the other.
    expect(order === 'ba').toBe(step === 1);
    outcomes.add(order);
  }
  expect([...outcomes]).toEqual(['ba', 'b', 'ab']);
});

test('a kill at any step leaves a whole file, and nothing in the way', async ({ cli, folder }) => {
  test.slow();
  const outcomes = new Set<string>();
  for (let step = 1; ; step++) {
    rmSync(join(folder, 'out'), { recursive: true, force: true });
    cli.save({ ...FORMAT_1, a: { page_size: 1 }, b: { page_size: 2 } });
    const { signal } = await startCli(folder, publish('a'), [
      '--import',
      `${INTERRUPT}?step=${step}`,
    ]);
    if (signal !== 'SIGKILL') break;

    const size = JSON.parse(cli.read('out/config.json')).page_size;
    const isClaimed = existsSync(join(folder, 'out/versions/4'));
    outcomes.add(`${size} ${isClaimed}`);
    if (isClaimed) {
      expect((await cli.run('versions', 'out', '--json')).json.current).toBe(size === 1 ? 4 : 3);
    }
    expect((await cli.run(...publish('b'))).status).toBe(0);
    expect(cli.read('out/config.json')).toBe('{"page_size":2}\n');
    expect(readdirSync(join(folder, 'out'), { recursive: true }).join()).not.toMatch(
      /staging|pending/,
    );
  }
  expect([...outcomes]).toEqual(['20 false', '20 true', '1 true']);
});

test('refuses a template whose values are past the limits of an app', async ({ cli, folder }) => {
  test.slow();
  const some = (prefix: string, amount: number) => ({
    parameters: Object.fromEntries(
      Array.from({ length: amount }, (_, i) => [prefix + i, { defaultValue: { value: '1' } }]),
    ),
  });
  // As the text of a value, each quote gains a backslash.
  const grows = { alps: { value: ['"'.repeat(5 * 2 ** 20)] } };
  cli.save({
    many: some('a', 50_001),
    grouped: { ...some('a', 25_000), parameterGroups: { g: some('b', 25_001) } },
    large: { ...TEMPLATE, parameters: { a: { conditionalValues: grows } } },
    most: some('a', 50_000),
  });

  for (const [file, limit] of Object.entries({ many: '50,000', grouped: '50,000', large: 'MiB' })) {
    expect(await cli.run(...publish(file, '--force'))).toMatchObject(refusal(1, limit));
  }
  expect(existsSync(join(folder, 'out'))).toBe(false);
  expect((await cli.run(...publish('most'))).status).toBe(0);
});

test('without keys, refuses what the apps of the last version would', async ({ cli }) => {
  cli.save({
    ...FORMAT_1,
    wrapped: { data: { page_size: 1 } },
    denied: { message: 'Forbidden' },
    renamed: { size: 1 },
  });
  expect(await cli.run(...publish('wrapped'))).toMatchObject(refusal(1, 'one level down'));
  expect(await cli.run(...publish('denied'))).toMatchObject(refusal(1, 'error body'));
  expect((await cli.run(...publish('wrapped', '--force'))).status).toBe(0);
  expect((await cli.run(...publish('renamed'))).status).toBe(0);
});

test('numbers keep their digits, also from XML and through a rollback', async ({ cli }) => {
  const published = '{"id":"1234567890123456789","v":1.10,"list":[2.0,1e3,7]}\n';
  cli.save({
    json: '{ "id": 1234567890123456789, "v": 1.10, "list": [2.0, 1e3, 7,] }',
    xml: `<plist><dict><key>id</key><integer>1234567890123456789</integer>
      <key>v</key><real>1.10</real><key>list</key>
      <array><real>2.0</real><real>1e3</real><integer>+007</integer></array></dict></plist>`,
  });
  for (const args of [publish('json'), publish('xml'), ['rollback', '1', '--to', 'out']]) {
    expect((await cli.run(...args)).status).toBe(0);
    expect(cli.read('out/config.json')).toBe(published);
  }
});

test('a list of flags stays one, also through a rollback', async ({ cli }) => {
  const list = '[{"name":"v","value":1.10}]\n';
  cli.save({ list, flat: { v: 1 } });

  expect(await cli.run(...publish('list'))).toMatchObject(refusal(1, '--as flag-list'));
  expect((await cli.run(...publish('list', '--as', 'flag-list'))).status).toBe(0);
  expect(await cli.run(...publish('flat'))).toMatchObject(refusal(1, 'apps read differently'));
  const { json } = await cli.run('rollback', '1', '--to', 'out', '--json');

  expect(json).toMatchObject({ version: 2, format: 1, kind: 'flat', pick: 'flagList' });
  expect(cli.read('out/config.json')).toBe(list);
});

for (const [command, status, live] of [
  [['publish', 'ours'], 1, { page_size: 5 }],
  [['rollback', '2'], 1, { page_size: 5 }],
  [['rollback'], 1, { page_size: 5 }],
  [['set', 'title', 'Shop', '--expect', '3'], 1, { page_size: 5 }],
  [['set', 'title', 'Shop'], 0, { page_size: 5, title: 'Shop' }],
] as const) {
  test(`"${command.join(' ')}" keeps what is published while its keys load`, async ({ cli }) => {
    cli.makeApp();
    cli.save({
      ...FORMAT_1,
      ours: { page_size: 1 },
      theirs: { page_size: 5 },
      'keys.mjs': `import { execFileSync } from 'node:child_process';
        execFileSync(process.execPath, [process.argv[1], ...${JSON.stringify(publish('theirs'))}]);
        export const keys = {};`,
    });

    const run = await cli.run(...command, '--to', 'out', '--keys', 'keys.mjs', '--yes');

    expect(run).toMatchObject(status ? refusal(1, 'Another publish came first') : { status });
    expect(JSON.parse(cli.read('out/config.json'))).toEqual(live);
  });
}
