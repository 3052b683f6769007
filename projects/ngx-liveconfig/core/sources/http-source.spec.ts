import fc from 'fast-check';
import { ConfigError, httpSource, HttpSourceOptions, stringKey } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { current, World } from '../../test-support/world';

const utf8 = (text: string) => new TextEncoder().encode(text);
const utf16 = (text: string, isLittleEndian: boolean) => {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), isLittleEndian);
  return new Uint8Array(view.buffer);
};

describe('httpSource', () => {
  const title = stringKey('title', 'own');
  let world: World;
  let fetch: jasmine.Spy<(url: string, init: RequestInit) => Promise<Response>>;
  const answer = (body: BodyInit | null, init?: ResponseInit) =>
    fetch.and.callFake(async () => new Response(body, init));
  const create = <T>(
    options?: HttpSourceOptions<T>,
    url: Parameters<typeof httpSource>[0] = '/config.json',
  ) => world.create({ source: httpSource(url, { fetch, ...options }), context: { id: 'a' } });

  beforeEach(() => {
    world = new World();
    fetch = jasmine.createSpy();
    answer('{"title":"good"}', { headers: { ETag: '"1"' } });
  });

  it('reads through the global fetch by default', async () => {
    const url = URL.createObjectURL(new Blob(['{"title":"blob"}']));
    const client = world.create({ source: httpSource(url) });
    await client.start();
    expect(client.get(title)).toBe('blob');
  });

  it('leaves revalidation to the browser, and takes equal content for unchanged', async () => {
    const client = create();
    await client.fetch();
    answer('{ "title": "good" }');
    expect(await client.fetch()).toEqual({ outcome: 'unchanged' });
    expect(fetch.calls.mostRecent().args[1]).toEqual(
      jasmine.objectContaining({ cache: 'no-cache', headers: {} }),
    );
  });

  it('sends fresh headers, credentials and the context', async () => {
    let count = 0;
    const client = create(
      {
        method: 'POST',
        credentials: 'include',
        headers: async () => ({ Authorization: `Bearer ${++count}` }),
      },
      ({ id }) => `/config/${id}`,
    );
    await client.fetch();
    await client.fetch();
    expect(fetch.calls.mostRecent().args).toEqual([
      '/config/a',
      jasmine.objectContaining({
        method: 'POST',
        credentials: 'include',
        body: '{"id":"a"}',
        headers: { 'Content-Type': 'application/json', Authorization: 'Bearer 2' },
      }),
    ]);
  });

  it('sends a body of its own making', async () => {
    await create({ method: 'POST', body: ({ id }) => ({ user: id }) }).fetch();
    expect(fetch.calls.mostRecent().args[1].body).toBe('{"user":"a"}');
  });

  it('answers per context for a POST, a function, or when told to', () => {
    const sources = [
      httpSource('/a'),
      httpSource(() => '/a'),
      httpSource('/a', { method: 'POST' }),
      httpSource('/a', { perContext: true }),
    ];
    expect(sources.map((source) => source.perContext)).toEqual([false, true, true, true]);
  });

  it('picks values and version out of an envelope', async () => {
    answer('{"revision":7,"data":{"title":"inner"}}');
    const client = create<{ revision: number; data: { title: string } }>({
      pick: (body) => ({ values: body.data, version: body.revision }),
    });
    await client.fetch();
    expect(current(client.active$)).toEqual(
      jasmine.objectContaining({ values: { title: 'inner' }, version: '7' }),
    );
  });

  const text = '{\r\n  "title": "Grüße 😀"\r\n}\r\n';
  for (const [label, bytes] of Object.entries({
    'UTF-8 with CRLF': utf8(text),
    'UTF-8 with a byte-order mark': utf8(`\ufeff${text}`),
    'UTF-8 with two byte-order marks': utf8(`\ufeff\ufeff${text}`),
    'UTF-16LE': utf16(`\ufeff${text}`, true),
    'UTF-16BE': utf16(`\ufeff${text}`, false),
    'UTF-16LE without a mark': utf16(text, true),
    'UTF-16BE without a mark': utf16(text, false),
  })) {
    it(`reads ${label} like a clean file, byte by byte`, async () => {
      answer(
        new ReadableStream({
          start(stream) {
            bytes.forEach((byte) => stream.enqueue(Uint8Array.of(byte)));
            stream.close();
          },
        }),
      );
      const client = create();
      await client.fetch();
      expect(client.get(title)).toBe('Grüße 😀');
    });
  }

  for (const [label, body, code, message] of [
    [
      "the app's index.html",
      '<!doctype html><app-root></app-root>',
      'invalid-payload',
      /HTML.*index\.html/,
    ],
    ['a login page', '\n <html><form>', 'invalid-payload', /login page/],
    ['an empty body', ' ', 'invalid-payload', /is empty/],
    ['a JSON array', '[1]', 'invalid-payload', /an array, not an object/],
    ['JSON null', 'null', 'invalid-payload', /not an object/],
    ['two commas', '{\r\n "a": 1,\r\n,}', 'invalid-json', /found ",".*line 3, column 1/],
    [
      'a missing comma',
      '{\n "a": 1\n "b": 2}',
      'invalid-json',
      /expected "," or "}".*line 3, column 2/,
    ],
    ['an open comment', '{ /* why\n}', 'invalid-json', /never ends at line 1, column 3/],
    ['typographic quotes', '{"a": “b”}', 'invalid-json', /typographic quote.*column 7/],
    ['a cut-off file', '{"a": "b', 'invalid-json', /never ends at line 1, column 7/],
    [
      'Windows-1252',
      Uint8Array.of(...utf8('{\n"a":"Gr'), 0xfc, ...utf8('n"}')),
      'invalid-encoding',
      /UTF-8 at line 2, column 8/,
    ],
    [
      'endless nesting',
      `{"a":${'['.repeat(1e5)}${']'.repeat(1e5)}}`,
      'limit-exceeded',
      /64 levels/,
    ],
  ] as const) {
    it(`says so when it gets ${label}, and loses nothing`, async () => {
      const client = create();
      await client.fetch();
      answer(body);
      const { error } = await client.fetch();
      expect(error?.code).toBe(code);
      expect(error?.message).toMatch(message);
      expect([client.get(title), create().get(title)]).toEqual(['good', 'good']);
    });
  }

  it('finds a place for every text that is not JSON', async () => {
    const damaged = fc
      .tuple(fc.json(), fc.nat(), fc.nat(2), fc.constantFrom('', ...'{}[]",:\\ \n0-e.t'))
      .map(
        ([json, at, cut, added]) =>
          `[${json.slice(0, at % json.length)}${added}${json.slice((at % json.length) + cut)}]`,
      );
    const hasPlace = async (text: string) => {
      try {
        return Array.isArray((await ɵjson.readJson(utf8(text))).body);
      } catch (error) {
        return /at line \d+, column \d+\./.test((error as ConfigError).message);
      }
    };
    expect(
      (await fc.check(fc.asyncProperty(damaged, hasPlace), { seed: 1, numRuns: 3000 }))
        .counterexample,
    ).toBeNull();
  });

  it('stops reading past 16 MiB', async () => {
    const cancel = jasmine.createSpy();
    answer(
      new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(2 ** 20)), cancel }),
    );
    expect((await create().fetch()).error?.code).toBe('limit-exceeded');
    expect(cancel).toHaveBeenCalled();
  });

  it('reads Retry-After as seconds, or as a date by the clock of the server', async () => {
    const retryAfter = async (headers: Record<string, string>) => {
      world = new World();
      answer(null, { status: 429, headers });
      return (await create().fetch()).error?.retryAfter;
    };
    const Date = 'Mon, 01 Jan 2001 00:00:00 GMT';
    expect(await retryAfter({ 'Retry-After': '120' })).toBe(120_000);
    expect(await retryAfter({ 'Retry-After': 'Mon, 01 Jan 2001 00:01:00 GMT', Date })).toBe(60_000);
    expect(
      await retryAfter({ 'Retry-After': '0', Date: 'Mon, 01 Jan 1990 00:00:00 GMT' }),
    ).toBeUndefined();
    expect(await retryAfter({ 'Retry-After': 'soon' })).toBeUndefined();
    expect(await retryAfter({})).toBeUndefined();
  });

  it('keeps tokens out of its errors', async () => {
    const url = 'https://user:secret@a.test/config.json?token=secret';
    answer(null, { status: 401 });
    const client = create({}, url);
    expect((await client.fetch()).error?.message).toContain(
      'https://a.test/config.json answered 401.',
    );
    fetch.and.rejectWith(new TypeError(`Cannot fetch ${url}`));
    const { error } = await client.fetch({ force: true });
    expect(error?.code).toBe('network');
    expect(`${error?.message} ${error?.cause}`).not.toContain('secret');
  });
});
