import { expect, test } from '../../../../e2e/support/server-test';
import { ServedPreferences } from './served-preferences';

function userAt({ url }: { url: string }, user: string) {
  const address = new URL(`/preferences/${encodeURIComponent(user)}`, url);
  const send = (body: string, headers = {}) => fetch(address, { method: 'PATCH', body, headers });
  return {
    address,
    send,
    read: async () => (await fetch(address)).text(),
    write: async (name: string, value: unknown, sequence: number, device = 'phone') =>
      (await send(JSON.stringify({ name, value, device, sequence }))).status,
  };
}

test('keeps values by user, and ignores a repeated or late write of a device', async ({
  serve,
}) => {
  const server = await serve('{}', '--allow-writes');
  const [user, other] = [userAt(server, 'a/ü?'), userAt(server, 'a')];
  expect(await user.read()).toBe('{}');

  await user.write('size', 5, 10);
  expect([await user.write('size', 6, 10), await user.write('size', 7, 9)]).toEqual([204, 204]);
  await user.write('dense', false, 1);
  await other.write('size', 0, 1);
  expect([await user.read(), await other.read()]).toEqual([
    '{"size":5,"dense":false}',
    '{"size":0}',
  ]);

  await user.write('size', null, 12);
  await user.write('size', 8, 11);
  expect(await user.read()).toBe('{"dense":false}');
  await user.write('size', 9, 1, 'laptop');
  expect(await user.read()).toBe('{"dense":false,"size":9}');
});

test('takes __proto__ as plain data', async ({ serve }) => {
  const server = await serve('{}', '--allow-writes');
  const user = userAt(server, '__proto__');

  await user.write('__proto__', JSON.parse('{"__proto__":1}'), 1, '__proto__');

  expect(await user.read()).toBe('{"__proto__":{"__proto__":1}}');
  expect(await userAt(server, 'constructor').read()).toBe('{}');
});

test('names what is wrong with a request, and changes nothing', async ({ serve }) => {
  const server = await serve('{}', '--allow-writes');
  const user = userAt(server, 'u1');
  const body = (change = {}) =>
    JSON.stringify({ name: 'a', value: 1, device: 'd', sequence: 1, ...change });

  for (const [response, status, message] of [
    [await user.send('{ "name": }'), 400, 'line 1'],
    [await user.send(body({ name: 1 })), 400, '"name"'],
    [await user.send(body({ value: undefined })), 400, '"value"'],
    [await user.send(body({ device: null })), 400, '"device"'],
    [await user.send(body({ sequence: '1' })), 400, '"sequence"'],
    [await user.send(body({ value: 'x'.repeat(2 ** 20) })), 413, '1 MiB'],
    [await user.send(body(), { origin: 'https://shop.example' }), 403, 'not local'],
    [await fetch(new URL('%ff', user.address)), 400, 'percent-encoded'],
    [await fetch(new URL('.', user.address)), 404, '/preferences/*'],
    [await fetch(new URL('u1/more', user.address)), 404, '/preferences/*'],
  ] as const) {
    expect([response.status, await response.text()]).toEqual([
      status,
      expect.stringContaining(message),
    ]);
  }
  expect(await user.read()).toBe('{}');
});

test('needs the flag for a write', async ({ serve }) => {
  const user = userAt(await serve('{}'), 'u1');

  expect([await user.write('a', 1, 1), await user.read()]).toEqual([403, '{}']);
});

test('is bounded, drops nothing when full, and reuses the room of a removed value', () => {
  const full = expect.objectContaining({ status: 507 });
  const crowd = new ServedPreferences();
  const write = { name: 'a', value: 1, device: 'd', sequence: 1 };
  for (let user = 0; user < 1000; user++) crowd.write(`${user}`, write);
  expect(() => crowd.write('late', write)).toThrow(full);
  crowd.write('0', { ...write, name: 'b' });
  expect([crowd.read('0'), crowd.read('late')]).toEqual(['{"a":1,"b":1}', '{}']);

  const hoard = new ServedPreferences();
  const large = { ...write, value: 'x'.repeat(1_000_000) };
  for (let name = 0; name < 16; name++) hoard.write('u1', { ...large, name: `${name}` });
  expect(() => hoard.write('u2', large)).toThrow(full);
  hoard.write('u1', { ...write, name: '0', value: null, sequence: 2 });
  hoard.write('u2', large);
  expect(Object.keys(JSON.parse(hoard.read('u2')))).toEqual(['a']);
});
