import { once } from 'node:events';
import { IncomingMessage, OutgoingHttpHeaders, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, FLAT, test } from './console-test';

interface Answer {
  readonly status?: number;
  readonly headers: IncomingMessage['headers'];
  readonly body: string;
}

/** Unlike `fetch`, this sends any Host header. With a body, it is a POST. */
async function send(url: URL, headers: OutgoingHttpHeaders, body?: string): Promise<Answer> {
  const sent = request(url, { method: body ? 'POST' : 'GET', headers, agent: false }).end(body);
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test('a publish with no token, a wrong one, another Origin or Host, or an oversized body is refused', async ({
  project,
}) => {
  await project.publish(FLAT);
  const { url } = await project.start();
  const token = url.searchParams.get('token') ?? '';
  const own = { authorization: `Bearer ${token}`, origin: url.origin };
  const draft = { id: 'a', edits: [{ op: 'set', name: 'size', value: '11' }] };
  const input = { target: 'prod', proposal: { kind: 'draft', draft } };
  const review = await send(new URL('/api/review', url), own, JSON.stringify(input));
  const { ticket } = JSON.parse(review.body);
  const publish = async (headers: OutgoingHttpHeaders, reason = ''): Promise<number | undefined> =>
    (
      await send(
        new URL('/api/publish', url),
        headers,
        JSON.stringify({ ...input, ticket, reason }),
      )
    ).status;

  expect(await publish({ origin: url.origin })).toBe(401);
  expect(await publish({ ...own, authorization: `Bearer ${'x'.repeat(token.length)}` })).toBe(401);
  expect(await publish({ ...own, authorization: `Bearer ${token.slice(1)}` })).toBe(401);
  for (const origin of ['https://other.example', 'http://127.0.0.1:1', 'null']) {
    expect(await publish({ ...own, origin }), origin).toBe(403);
  }
  for (const host of [`other.example:${url.port}`, '127.0.0.1:1']) {
    expect(await publish({ ...own, host, origin: `http://${host}` }), host).toBe(403);
  }
  expect(await publish(own, 'x'.repeat(4 * 2 ** 20))).toBe(413);
  expect(project.live()).toEqual(FLAT);

  expect(await publish(own)).toBe(200);
  expect(project.live()).toEqual({ ...FLAT, size: 11 });
});

test('the page needs the token of this start, and comes with a strict policy', async ({
  project,
}) => {
  const [{ url }, other] = await Promise.all([project.start(), project.start()]);

  expect(url.hostname).toBe('127.0.0.1');
  expect((await send(new URL('/', url), {})).status).toBe(401);
  expect((await send(new URL(other.url.search, url), {})).status).toBe(401);
  expect((await send(url, { host: `other.example:${url.port}` })).status).toBe(403);
  const { status, headers } = await send(url, {});
  expect(status).toBe(200);
  expect(headers['referrer-policy']).toBe('no-referrer');
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
  expect(headers['content-security-policy']).not.toContain('unsafe');
});

test('a call of the wrong form is refused, and the console goes on', async ({ project }) => {
  const { url } = await project.start();
  const own = { authorization: `Bearer ${url.searchParams.get('token')}` };
  const view = async (target: string, id: string): Promise<number | undefined> =>
    (
      await send(
        new URL('/api/view', url),
        own,
        JSON.stringify({ target, draft: { id, edits: [] } }),
      )
    ).status;

  expect((await send(new URL('/api/view', url), own, '{"target":')).status).toBe(400);
  expect(await view('prod', '../a')).toBe(400);
  expect(await view('elsewhere', 'a')).toBe(404);
  expect(await view('prod', 'a')).toBe(200);
});
