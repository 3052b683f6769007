import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { request } from 'node:http';
import { join } from 'node:path';
import { runCli } from '../../../../e2e/support/run-cli';
import { expect, test } from '../../../../e2e/support/server-test';

const FILE = '{\n  "greeting": "Grüß dich"\n}\n';
const VALUES = { greeting: 'Grüß dich' };

const read = async (url: string) => (await fetch(url)).json();
const put = (url: string, body: string) => fetch(url, { method: 'PUT', body });

/** `fetch` does not let its caller choose the Host header. */
function statusOf(url: string, method: string, headers: Record<string, string>) {
  return new Promise((resolve, reject) =>
    request(url, { method, headers }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(method === 'PUT' ? '{}' : undefined),
  );
}

test.describe('reading', () => {
  test('serves on loopback with an ETag, and ends cleanly on Ctrl-C', async ({ serve }) => {
    const server = await serve(FILE);
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/config\.json$/);

    const response = await fetch(`${server.url}?token=secret`);
    const etag = response.headers.get('etag') ?? '';
    expect(await response.json()).toEqual(VALUES);
    expect(response.headers.get('content-type')).toBe('application/json; charset=utf-8');
    for (const [held, status] of [
      [etag, 304],
      [`"old", W/${etag}`, 304],
      ['"old"', 200],
    ] as const) {
      const again = await fetch(server.url, { headers: { 'If-None-Match': held } });
      expect(again.status).toBe(status);
      expect(Object.fromEntries(again.headers)).toMatchObject({
        etag,
        'cache-control': 'no-cache',
      });
    }
    expect((await fetch(new URL('/other.json', server.url))).status).toBe(404);
    expect((await fetch(server.url, { method: 'POST' })).status).toBe(405);

    expect(await server.stop('SIGINT')).toBe(0);
    expect(server.output()).not.toContain('secret');
  });

  test('lets an app on another local port read, with headers of its own too', async ({ serve }) => {
    const { url } = await serve(FILE);
    const origin = 'http://localhost:4200';

    const simple = await fetch(url, { headers: { origin } });
    const preflight = await fetch(url, {
      method: 'OPTIONS',
      headers: { origin, 'Access-Control-Request-Headers': 'authorization' },
    });

    expect(Object.fromEntries(simple.headers)).toMatchObject({
      'access-control-allow-origin': origin,
      'access-control-expose-headers': 'ETag',
      vary: 'Origin',
    });
    expect(preflight.status).toBe(204);
    expect(preflight.headers.get('access-control-allow-headers')).toBe('authorization');
  });

  for (const [form, bytes] of Object.entries({
    'a byte-order mark and CRLF': Buffer.from(`\ufeff${FILE.replaceAll('\n', '\r\n')}`),
    'comments and a trailing comma': Buffer.from('// Shop\n{ "greeting": "Grüß dich", }'),
    'UTF-16LE': Buffer.from(`\ufeff${FILE}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\ufeff${FILE}`, 'utf16le').swap16(),
  })) {
    test(`reads ${form} like a clean file`, async ({ serve }) => {
      expect(await read((await serve(bytes)).url)).toEqual(VALUES);
    });
  }

  test('keeps the digits of numbers, in a list of flags and in a write', async ({ serve }) => {
    const list = '[{"name":"v","value":1.10}]';
    const { url } = await serve(list, '--as', 'flag-list', '--allow-writes');
    expect(await (await fetch(url)).text()).toBe(list);
    expect(await (await put(url, '{ "v": 2.10 }')).text()).toBe('{"v":2.10}');
  });

  test('picks up saves, in place and by rename', async ({ serve }) => {
    const { url, file, output } = await serve(FILE);

    await writeFile(`${file}.tmp`, '{ "a": 1 }');
    await rename(`${file}.tmp`, file);
    await expect.poll(output, 'noticed without a request').toContain('Reloaded');
    expect(await read(url)).toEqual({ a: 1 });

    await writeFile(file, '{ "a": 22 }');
    expect(await read(url)).toEqual({ a: 22 });
  });

  test('keeps the last good content while the file is broken or gone', async ({ serve }) => {
    const { url, file, output } = await serve(FILE);

    await writeFile(file, '{\n  "a": 1\n  "b": 2\n}');
    expect(await read(url)).toEqual(VALUES);
    await expect.poll(output).toMatch(/:3:3: error: The config is not valid JSON/);

    await rm(file);
    expect(await read(url)).toEqual(VALUES);
    await expect.poll(output).toContain('There is no file');

    await writeFile(file, '{ "a": 1 }');
    expect(await read(url)).toEqual({ a: 1 });
  });
});

test.describe('starting', () => {
  for (const [what, content, message] of [
    ['broken JSON', '{\n  "a": tru\n}', /:2:8: error: The config is not valid JSON/],
    [
      'a legacy code page',
      Buffer.from(FILE, 'latin1'),
      /:2:18: error: The config is not valid UTF-8/,
    ],
    ['an array', '[]', /an array, not an object/],
  ] as const) {
    test(`${what} is a finding`, async ({ folder }) => {
      const file = join(folder, 'flags.json');
      await writeFile(file, content);

      const { status, stderr } = runCli('serve', file, '--port', '0');

      expect(status).toBe(1);
      expect(stderr).toContain(file);
      expect(stderr).toMatch(message);
    });
  }

  test('says when the port is taken', async ({ serve }) => {
    const { url, file } = await serve(FILE);
    const { port } = new URL(url);

    expect(runCli('serve', file, '--port', port)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`Port ${port} is taken`),
    });
  });
});

test.describe('writing', () => {
  test('needs the flag', async ({ serve }) => {
    const { url } = await serve(FILE);

    const refused = await put(url, '{}');

    expect(refused.status).toBe(403);
    expect(await refused.text()).toContain('--allow-writes');
    expect(await statusOf(url, 'DELETE', {})).toBe(403);
    expect(await read(url)).toEqual(VALUES);
  });

  test('stays in memory, until a reset or a save', async ({ serve }) => {
    const { url, file } = await serve(FILE, '--allow-writes');

    await put(url, '{ "__proto__": 1 }');
    expect(await (await fetch(url)).text()).toBe('{"__proto__":1}');
    expect(await readFile(file, 'utf8')).toBe(FILE);
    await fetch(url, { method: 'DELETE' });
    expect(await read(url)).toEqual(VALUES);

    await put(url, '{ "a": 1 }');
    await writeFile(file, '{ "a": 2 }');
    expect(await read(url)).toEqual({ a: 2 });
  });

  test('refuses what a client would refuse', async ({ serve }) => {
    const { url } = await serve(FILE, '--allow-writes');

    for (const [body, status, message] of [
      ['{ "a": }', 400, 'line 1, column 8'],
      ['[1]', 400, 'not an object'],
      [`${'{"a":'.repeat(70)}1${'}'.repeat(70)}`, 400, '64 levels'],
      [`{}${' '.repeat(16 * 1024 * 1024)}`, 413, '16 MiB'],
    ] as const) {
      const response = await put(url, body);
      expect([response.status, await response.text()]).toEqual([
        status,
        expect.stringContaining(message),
      ]);
    }
    expect(await read(url)).toEqual(VALUES);
  });

  test('refuses a foreign Host or Origin, for reads too', async ({ serve }) => {
    const { url } = await serve(FILE, '--allow-writes');

    for (const [name, value] of [
      ['host', 'shop.example'],
      ['host', 'localhost.shop.example:4280'],
      ['origin', 'https://shop.example'],
      ['origin', 'http://127.0.0.1.shop.example'],
      ['origin', 'null'],
    ]) {
      for (const method of ['GET', 'OPTIONS', 'PUT', 'DELETE']) {
        expect(await statusOf(url, method, { [name]: value }), `${method} ${value}`).toBe(403);
      }
    }
    expect(await read(url)).toEqual(VALUES);
    expect(await statusOf(url, 'PUT', { host: 'localhost:1', origin: 'http://[::1]:2' })).toBe(200);
  });
});
