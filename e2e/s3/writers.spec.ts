import { isClaim, isLiveWrite, relayTo } from './relay';
import { expect, test } from './s3-test';

test('twenty writers at once all succeed, and none is lost', async ({ site }) => {
  test.slow();
  await site.publish({});
  const names = Array.from({ length: 20 }, (_, index) => `flag_${index}`);
  const runs = await Promise.all(
    names.map((name) => site.set(name, 'true', undefined, { timeout: 240_000 })),
  );

  expect(runs.map(({ json }) => json.error)).toEqual(names.map(() => undefined));
  expect(new Set(runs.map(({ json }) => json.version)).size).toBe(20);
  expect(await site.read()).toEqual(Object.fromEntries(names.map((name) => [name, true])));
  expect(await site.numbers()).toHaveLength(21);
});

test('a stalled writer does not undo a rollback to the content that it built on', async ({
  site,
}) => {
  await site.publish({ size: 1 });
  const stalled = await site.set('size', '2', async (exchange) => {
    if (isLiveWrite(exchange)) await site.run(['rollback', '1']);
    await exchange.pass();
  });

  expect(stalled.json).toMatchObject({ ok: true, version: 2 });
  expect(await site.read()).toEqual({ size: 1 });
  expect(await site.numbers()).toEqual([3, 2, 1]);
});

test('a long reason is kept whole when another writer finishes the publish', async ({
  site,
  seaweed,
  listen,
}) => {
  await site.publish({ size: 1 });
  const description = 'Größe 🙂 '.repeat(500).trim();
  const endpoint = await listen(
    relayTo(seaweed.endpoint, async (exchange) => {
      if (isLiveWrite(exchange)) await site.set('size', '3');
      await exchange.pass();
    }),
  );
  await site.run(['set', 'size', '2', '--yes', '-m', description, '--endpoint', endpoint]);

  expect(await site.read('versions/2/version.json')).toMatchObject({ description });
  expect(await site.read()).toEqual({ size: 3 });
});

test('a 409 is a lost race, which an edit tries again', async ({ site }) => {
  await site.publish({ size: 1 });
  const conflicts = { claim: 4, live: 1 };
  const run = await site.set('size', '2', (exchange) =>
    (isClaim(exchange) && conflicts.claim-- > 0) || (isLiveWrite(exchange) && conflicts.live-- > 0)
      ? exchange.refuse(409, 'ConditionalRequestConflict')
      : exchange.pass(),
  );

  expect(run.json).toMatchObject({ ok: true, version: 2 });
  expect(await site.read()).toEqual({ size: 2 });
});

test('an upload by hand in the midst of an edit is never overwritten unseen', async ({
  site,
  seaweed,
}) => {
  const upload = (body: string): Promise<Response> =>
    seaweed.fetch(`${site.path}/config.json`, { method: 'PUT', body });
  await site.publish({ size: 1 });

  let reads = 0;
  const early = await site.set('size', '2', async (exchange) => {
    if (/^GET .*prod\/config\.json$/.test(exchange.line) && ++reads === 2)
      await upload('{"size":1,"dark":true}');
    await exchange.pass();
  });
  expect(early.status).toBe(0);
  expect(await site.read()).toEqual({ size: 2, dark: true });

  const late = await site.set('size', '3', async (exchange) => {
    if (isLiveWrite(exchange)) await upload('{"size":9}');
    await exchange.pass();
  });
  expect(late.status).toBe(1);
  expect(late.json.error).toContain('"liveconfig rollback 4 --force"');
  expect(await site.read()).toEqual({ size: 9 });
  expect((await site.run(['rollback', '4', '--force'])).status).toBe(0);
  expect(await site.read()).toEqual({ size: 3, dark: true });
});

test('a history of over a thousand versions is listed once, and an edit then lists nothing', async ({
  site,
  seaweed,
}) => {
  await site.publish({ size: 1 });
  const record = (await site.read('versions/1/version.json')) as object;
  const text = await (await seaweed.fetch(`${site.path}/config.json`)).text();
  const put = (file: string, body: string): Promise<Response> =>
    seaweed.fetch(`${site.path}/${file}`, { method: 'PUT', body });
  // In the order of a listing, 9999 is on the second page.
  for (let first = 1000; first < 2000; first += 20) {
    await Promise.all(
      Array.from({ length: 20 }, (_, index) => put(`versions/${first + index}/config.json`, '')),
    );
  }
  await put('versions/9999/config.json', text);
  await put('versions/9999/version.json', JSON.stringify({ ...record, version: 9999 }));
  await put('config.json', text);
  expect((await site.set('size', '2')).json).toMatchObject({ version: 10_000 });

  const lines: string[] = [];
  const run = await site.set(
    'size',
    '3',
    (exchange) => (lines.push(exchange.line), exchange.pass()),
  );
  expect(run.json).toMatchObject({ version: 10_001 });
  expect(lines.filter((line) => line.includes('list-type'))).toEqual([]);
  expect(lines.length).toBeLessThan(20);
});
