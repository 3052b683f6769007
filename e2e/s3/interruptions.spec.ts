import { isClaim, isLiveWrite, Rule } from './relay';
import { expect, test } from './s3-test';

/** Passes requests until the write of that number, which `fault` gets with all that follow it. */
function fromWrite(number: number, fault: Rule): Rule {
  let writes = 0;
  return (exchange) => {
    if (exchange.line.startsWith('PUT')) writes++;
    return writes < number ? exchange.pass() : fault(exchange);
  };
}

test('a command killed at any request leaves the old or the new config, and the next write goes through', async ({
  site,
}) => {
  test.slow();
  await site.publish({ killed: 0, next: 0 });
  const outcomes = new Set<string>();
  for (let point = 1; ; point++) {
    const before = (await site.read()) as object;
    const killer = new AbortController();
    let count = 0;
    const rule: Rule = async (exchange) => {
      if (++count !== point) return exchange.pass();
      await exchange.deliver();
      killer.abort();
    };
    const run = await site.set('killed', `${point}`, rule, { signal: killer.signal });
    if (!killer.signal.aborted) {
      expect(run.status).toBe(0);
      break;
    }
    const left = (await site.read()) as { killed: number };
    expect([before, { ...before, killed: point }]).toContainEqual(left);

    expect((await site.set('next', `${point}`)).json).toMatchObject({ ok: true });
    const after = (await site.read()) as { killed: number };
    expect([left, { killed: point }].map(({ killed }) => ({ killed, next: point }))).toContainEqual(
      after,
    );
    outcomes.add(left.killed === point ? 'live' : after.killed === point ? 'finished' : 'dropped');
  }
  expect([...outcomes]).toEqual(['dropped', 'finished', 'live']);
  const numbers = await site.numbers();
  expect(numbers).toHaveLength(numbers[0]);
});

test('an unfinished publish of format 1 is shown, and finished by the next', async ({
  site,
  seaweed,
}) => {
  const claim =
    '{"format":1,"record":{"format":1,"version":1,"publishedAt":"2026-12-01T09:00:00.000Z","description":"First","kind":"flat","sha256":"e820d94483970e4664e60661a1b4ce54d3b74aadaaf956c1eb73a34e1e13a9e7"}}';
  await seaweed.fetch(`${site.path}/versions/1/config.json`, {
    method: 'PUT',
    body: '{"page_size":20}\n',
    headers: { 'x-amz-meta-liveconfig-claim': btoa(claim) },
  });
  expect((await site.run(['versions'])).json.problem).toContain('version 1 has not finished');

  expect((await site.set('dark', 'true')).json).toMatchObject({ version: 2 });
  expect(await site.read()).toEqual({ page_size: 20, dark: true });
  expect(await site.read('versions/1/version.json')).toEqual(JSON.parse(claim).record);
});

for (const fate of ['its answer is lost', 'it is lost', 'it is made but answered with 500']) {
  test(`each write is made once when ${fate}`, async ({ site }) => {
    await site.publish({ size: 1 });
    const tried = new Set<string>();
    const run = await site.set('size', '2', async (exchange) => {
      if (!exchange.line.startsWith('PUT') || tried.has(exchange.line)) return exchange.pass();
      tried.add(exchange.line);
      if (fate !== 'it is lost') await exchange.deliver();
      if (fate.endsWith('500')) exchange.refuse(500, 'InternalError');
    });

    expect(tried.size).toBe(3);
    expect(run.json).toMatchObject({ ok: true, version: 2 });
    expect(await site.read()).toEqual({ size: 2 });
    expect(await site.numbers()).toEqual([2, 1]);
  });
}

test('a write whose answer is lost counts as made when another publish has built on it', async ({
  site,
}) => {
  await site.publish({ size: 1 });
  let isFirst = true;
  const run = await site.set('size', '2', async (exchange) => {
    if (!isClaim(exchange) || !isFirst) return exchange.pass();
    isFirst = false;
    await exchange.deliver();
    await site.set('size', '3');
  });

  expect(run.json).toMatchObject({ ok: true, version: 2 });
  expect(await site.read()).toEqual({ size: 3 });
  expect(await site.numbers()).toEqual([3, 2, 1]);
});

test('when no answer comes any more, the command says what it knows', async ({ site }) => {
  await site.publish({ size: 0 });
  const deafFrom = (write: number) =>
    site.set(
      'size',
      `${write}`,
      fromWrite(write, (exchange) => exchange.deliver()),
    );

  expect((await deafFrom(3)).json).toMatchObject({ ok: true, version: 2 });
  expect((await deafFrom(2)).json.error).toContain(
    'Version 3 is stored, but it is not known to be live',
  );
  expect(await site.read()).toEqual({ size: 2 });
  expect((await site.set('size', '4')).json).toMatchObject({ version: 4 });
  const { json, status } = await deafFrom(1);
  expect(status).toBe(2);
  expect(json.error).toContain('It is not known whether version 5 was stored');
  expect(json.error).not.toContain('Nothing was published');
});

test('a server killed in mid-publish keeps the old config, and the next write goes through', async ({
  site,
  seaweed,
}) => {
  test.slow();
  await site.publish({ size: 1 });
  const run = await site.set('size', '2', async (exchange) => {
    if (isLiveWrite(exchange)) await seaweed.kill();
    await exchange.pass();
  });
  await seaweed.restart();

  expect(run.status).toBe(2);
  expect(run.json.error).toContain('Version 2 is stored, but it is not known to be live');
  expect(await site.read()).toEqual({ size: 1 });
  expect((await site.set('dark', 'true')).json).toMatchObject({ version: 3 });
  expect(await site.read()).toEqual({ size: 2, dark: true });
  expect(await site.numbers()).toEqual([3, 2, 1]);
});
