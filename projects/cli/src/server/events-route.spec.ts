import { rename, writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import { BehaviorSubject } from 'rxjs';
import { expect, test } from '../../../../e2e/support/server-test';
import { eventsRoute } from './events-route';

async function openStream(url: string | URL) {
  let text = '';
  const request = get(url, (response) => response.on('data', (chunk) => (text += chunk)));
  await expect.poll(() => text).toContain(': open');
  return {
    text: () => text,
    messages: () => text.match(/(?<=^data: ).*/gm) ?? [],
    close: () => request.destroy(),
  };
}

test('pushes each change once, and nothing for a broken or idle save', async ({ serve }) => {
  const { url, file, output, stop } = await serve('{ "a": 0 }', '--allow-writes');
  const stream = await openStream(new URL('/events', url));
  const tags: unknown[] = [];
  const expectPush = async (values: object) => {
    await expect.poll(stream.messages, 'noticed without a request').toHaveLength(tags.length + 1);
    const response = await fetch(url);
    tags.push(response.headers.get('etag'));
    expect([await response.json(), stream.messages()]).toEqual([values, tags]);
  };

  await writeFile(file, '{ "a": 1 }');
  await expectPush({ a: 1 });
  for (const a of [2, 3]) {
    await writeFile(`${file}.tmp`, JSON.stringify({ a }));
    await rename(`${file}.tmp`, file);
    await expectPush({ a });
  }
  await writeFile(file, '{ "a": ');
  await expect.poll(output).toContain('not valid JSON');
  await writeFile(file, '{\n  "a": 3\n}');
  expect(await (await fetch(url)).json()).toEqual({ a: 3 });
  await fetch(url, { method: 'PUT', body: '{ "a": 4 }' });
  await expectPush({ a: 4 });
  await fetch(url, { method: 'DELETE' });
  await expectPush({ a: 3 });

  expect(await stop('SIGINT'), 'an open stream does not keep it running').toBe(0);
});

test('opens with the current ETag, in a field that is no message', async ({ serve }) => {
  const { url } = await serve('{ "a": 0 }');
  const stream = await openStream(new URL('/events', url));
  const etag = (await fetch(url)).headers.get('etag');
  await expect.poll(stream.text).toContain(`\ncurrent: ${etag}\n\n`);
  expect(stream.messages()).toEqual([]);
  stream.close();
});

test('keeps a quiet stream alive, and forgets a closed one', async ({ listen }) => {
  const revision$ = new BehaviorSubject({ body: '{}', etag: '"0"' });
  const route = eventsRoute(revision$, 5);
  const stream = await openStream(await listen(route['GET']));

  await expect.poll(stream.text).toContain(': keep-alive\n\n: keep-alive\n\n');
  expect([stream.messages(), revision$.observed]).toEqual([[], true]);
  stream.close();
  await expect.poll(() => revision$.observed).toBe(false);
});
