import { ACCOUNT, FirebaseServer, refusal } from '../../../test-support/firebase-server';
import { expect, sized, test, TO } from '../../../test-support/firebase-test';

const SET = ['set', 'page_size', '30', '--yes', ...TO];

const valuesOf = ({ templates }: FirebaseServer, name = 'page_size') =>
  templates.map(({ parameters }) => parameters?.[name]?.defaultValue?.value);

/** Treats the first write in its own way. */
function onFirstWrite(firebase: FirebaseServer, treat: NonNullable<FirebaseServer['intercept']>) {
  firebase.intercept = (call, proceed) => {
    if (!call.isWrite) return proceed();
    firebase.intercept = undefined;
    return treat(call, proceed);
  };
}

test('an edit is validated, written on condition, and keeps unknown fields', async ({
  cli,
  firebase,
}) => {
  const rich = (value: string) => ({
    conditions: [{ name: 'all', expression: 'true', tagColor: 'BLUE', later: 1 }],
    parameters: { page_size: { defaultValue: { value }, later: [2] } },
    parameterGroups: {
      Shop: { parameters: { hint: { defaultValue: { useInAppDefault: true } } } },
    },
    later: { field: true },
  });
  firebase.publish(rich('20'));
  expect(await cli.run(...SET)).toMatchObject({ status: 0 });
  expect(firebase.templates[2]).toEqual({ ...rich('30'), version: expect.anything() });
  const puts = firebase.calls.filter(({ method }) => method === 'PUT');
  expect(puts.map(({ url, headers }) => [url.search, headers['if-match']])).toEqual([
    ['?validate_only=true', 'etag-123456789012-2'],
    ['', 'etag-123456789012-2'],
  ]);
});

test('get and pull give the live template with its version', async ({ cli }) => {
  expect((await cli.run('get', '--json', ...TO)).json.version).toBe(1);
  await cli.run('pull', 'live.json', ...TO);
  expect(JSON.parse(cli.read('live.json'))).toMatchObject(sized(20));
});

test('an export is published, and a flat file is refused with a cure', async ({
  cli,
  firebase,
}) => {
  cli.save({ 'export.json': { ...sized(5), etag: 'old', $schema: 's' }, 'flat.json': { a: 1 } });
  expect(await cli.run('publish', 'export.json', ...TO)).toMatchObject({ status: 0 });
  const { status, stderr } = await cli.run('publish', 'flat.json', '--force', ...TO);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/only templates.*liveconfig pull/)]);
  expect(valuesOf(firebase)).toEqual(['20', '5']);
});

test('edits of different names at once are all kept', async ({ cli, firebase }) => {
  const names = ['a', 'b', 'c', 'd', 'e'];
  const parameters = Object.fromEntries(names.map((n) => [n, { defaultValue: { value: 'old' } }]));
  firebase.publish({ parameters });
  // Every first write waits for the others, so all but one must lose.
  const waiting: (() => void)[] = [];
  firebase.intercept = async ({ isWrite }, proceed) => {
    if (isWrite && waiting.length < names.length) {
      await new Promise<void>(
        (go) => waiting.push(go) === names.length && waiting.forEach((w) => w()),
      );
    }
    return proceed();
  };
  const runs = await Promise.all(names.map((name) => cli.run('set', name, 'new', '--yes', ...TO)));
  expect(runs.map(({ status }) => status)).toEqual(names.map(() => 0));
  expect(names.map((name) => valuesOf(firebase, name).at(-1))).toEqual(names.map(() => 'new'));
  expect(firebase.templates).toHaveLength(2 + names.length);
});

for (const reply of [
  refusal(400, 'FAILED_PRECONDITION', '[VERSION_MISMATCH]: Expected version 1, found 2'),
  refusal(409, 'ABORTED', 'The template was changed by another request.'),
]) {
  test(`a race that is lost with ${reply.status} is tried again`, async ({ cli, firebase }) => {
    onFirstWrite(firebase, () => (firebase.publish(sized(25)), reply));
    expect(await cli.run(...SET)).toMatchObject({ status: 0 });
    expect(valuesOf(firebase)).toEqual(['20', '25', '30']);
  });
}

test("a refused template is no race, and Firebase's words stay text", async ({ cli, firebase }) => {
  const reply = refusal(
    400,
    'INVALID_ARGUMENT',
    '[VALIDATION_ERROR]: etag\u001b[2J\nliveconfig: ok',
  );
  firebase.intercept = ({ method }, proceed) => (method === 'PUT' ? reply : proceed());
  const { status, stderr } = await cli.run(...SET);
  expect(status).toBe(1);
  expect(stderr).toContain('[VALIDATION_ERROR]: etag\\u001b[2J liveconfig: ok');
  expect(firebase.calls.filter(({ method }) => method === 'PUT')).toHaveLength(1);
});

test('nothing is written without an ETag', async ({ cli, firebase }) => {
  firebase.templates.length = 0;
  firebase.intercept = (_, proceed) => ({ ...proceed(), etag: undefined });
  cli.save({ 'first.json': sized(1) });
  const { status, stderr } = await cli.run('publish', 'first.json', ...TO);
  expect([status, stderr]).toEqual([2, expect.stringContaining('in the Firebase console')]);
  expect(firebase.calls.filter(({ method }) => method === 'PUT')).toEqual([]);
});

test.describe('a write with no answer', () => {
  test('is found if it was stored, even behind a later one', async ({ cli, firebase }) => {
    onFirstWrite(firebase, (_, proceed) => (proceed(), firebase.publish(sized(40)), 'cut'));
    const { status, json } = await cli.run(...SET, '--json');
    expect([status, json.version]).toEqual([0, 2]);
    expect(valuesOf(firebase)).toEqual(['20', '30', '40']);
  });

  test('is sent again if it was not', async ({ cli, firebase }) => {
    onFirstWrite(firebase, () => refusal(503, 'UNAVAILABLE', 'Try again.'));
    expect(await cli.run(...SET)).toMatchObject({ status: 0 });
    expect(valuesOf(firebase)).toEqual(['20', '30']);
  });

  test("is not mistaken for someone else's", async ({ cli, firebase }) => {
    onFirstWrite(firebase, () => (firebase.publish(sized(25)), 'cut'));
    expect(await cli.run(...SET)).toMatchObject({ status: 0 });
    expect(valuesOf(firebase)).toEqual(['20', '25', '30']);
  });

  test('is reported as unknown if Firebase stays silent', async ({ cli, firebase }) => {
    onFirstWrite(firebase, () => ((firebase.intercept = () => 'cut'), 'cut'));
    const { status, stderr } = await cli.run(...SET);
    expect([status, stderr]).toEqual([2, expect.stringContaining('unknown whether')]);
  });
});

test.describe('the history', () => {
  test('reads format 1 and the versions of other tools, over several pages', async ({
    cli,
    firebase,
  }) => {
    for (const fields of [
      { description: 'Too slow [liveconfig/1 1a2b3c4d, by "Ana \\"A\\"", rollback to 1]' },
      { description: '[liveconfig/1 00000000]' },
      { description: 'In the console\u001b[2J' },
      { rollbackSource: '2' },
    ]) {
      firebase.publish(sized(1), fields);
    }
    const { json } = await cli.run('versions', '--json', ...TO);
    expect(json).toMatchObject({
      current: 5,
      versions: [
        { version: 5, author: ACCOUNT, rollbackOf: 2 },
        { version: 4, author: ACCOUNT, description: 'In the console\u001b[2J' },
        { version: 3, author: ACCOUNT, description: '' },
        { version: 2, author: 'Ana "A"', description: 'Too slow', rollbackOf: 1 },
        { version: 1, publishedAt: firebase.templates[0].version?.['updateTime'] },
      ],
    });
    expect((await cli.run('versions', ...TO)).stdout).toContain('In the console\\u001b[2J');
  });

  test('keeps the author when a reason is cut to fit', async ({ cli, firebase }) => {
    const author = 'Ana ["ops"]';
    await cli.run(...SET, '--author', author, '--description', '🔥'.repeat(600));
    const stored = String(firebase.templates[1].version?.['description']);
    expect(Buffer.byteLength(stored)).toBeLessThanOrEqual(1024);
    const [latest] = (await cli.run('versions', '--json', ...TO)).json.versions;
    expect(latest).toMatchObject({ author, description: expect.stringMatching(/^🔥{200,}…$/u) });
  });
});

test.describe('a rollback', () => {
  test('undoes the last change, and is recorded as one', async ({ cli, firebase }) => {
    firebase.publish(sized(25));
    expect(await cli.run('rollback', '--yes', ...TO)).toMatchObject({ status: 0 });
    expect(valuesOf(firebase)).toEqual(['20', '25', '20']);
    expect(firebase.templates[2].version?.['description']).toContain('rollback to 1]');
  });

  test('does not overwrite a change that came in meanwhile', async ({ cli, firebase }) => {
    firebase.publish(sized(25));
    onFirstWrite(firebase, (_, proceed) => (firebase.publish(sized(40)), proceed()));
    expect(await cli.run('rollback', '1', ...TO)).toMatchObject({ status: 1 });
    expect(valuesOf(firebase)).toEqual(['20', '25', '40']);
  });

  test('does not take the empty answer for a missing version as a template', async ({
    cli,
    firebase,
  }) => {
    const { status, stderr } = await cli.run('rollback', '7', ...TO);
    expect([status, stderr]).toEqual([2, expect.stringContaining('no version 7')]);
    expect(valuesOf(firebase)).toEqual(['20']);
  });
});

test.describe('a failure says which it is:', () => {
  for (const [name, reply, words] of [
    ['a denied write', refusal(403, 'PERMISSION_DENIED', 'No.'), /Permission to change.*denied/],
    ['a quota', refusal(429, 'RESOURCE_EXHAUSTED', 'Too many.'), /quota .* is used up/],
    [
      'no quota project',
      refusal(403, 'PERMISSION_DENIED', 'It requires a quota project.'),
      /set-quota-project/,
    ],
  ] as const) {
    test(name, async ({ cli, firebase }) => {
      onFirstWrite(firebase, () => reply);
      const { status, stderr } = await cli.run(...SET);
      expect([status, stderr]).toEqual([2, expect.stringMatching(words)]);
      expect(valuesOf(firebase)).toEqual(['20']);
    });
  }

  test('an unknown project, and an address that names none', async ({ cli }) => {
    for (const [to, words] of [
      ['firebase://other', 'no Firebase project "other"'],
      ['firebase://demo-shop/../other', 'id of the project'],
    ]) {
      const { status, stderr } = await cli.run('get', '--to', to);
      expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
    }
  });

  test('an unreachable host', async ({ cli, firebase }) => {
    firebase.intercept = () => 'cut';
    const { status, stderr } = await cli.run(...SET);
    expect([status, stderr]).toEqual([2, expect.stringContaining('cannot be reached')]);
  });

  test("a proxy's page", async ({ cli, firebase }) => {
    firebase.intercept = () => ({ status: 200, body: '<p>Sign in</p>' });
    const { status, stderr } = await cli.run(...SET);
    expect([status, stderr]).toEqual([2, expect.stringContaining('not a JSON object')]);
  });
});
