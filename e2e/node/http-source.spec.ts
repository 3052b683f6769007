import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type * as Core from 'ngx-liveconfig/core';
import { CORE_BUNDLE } from '../support/paths';
import { expect, test } from '../support/server-test';

const MIB = 1024 * 1024;

async function clientOf(url: string): Promise<Core.ConfigClient> {
  const core: typeof Core = await import(pathToFileURL(CORE_BUNDLE).href);
  return core.createConfigClient({
    source: core.httpSource(url),
    logger: { warn: () => undefined },
  });
}

test('sends the ETag itself, and takes a 304 as unchanged', async ({ serve }) => {
  const server = await serve('{ "page_size": 6 }');
  const client = await clientOf(server.url);

  expect(await client.fetch()).toEqual({ outcome: 'updated' });
  expect(await client.fetch()).toEqual({ outcome: 'unchanged' });
  expect(await client.fetch()).toEqual({ outcome: 'unchanged' });
  expect(client.getByName('page_size')).toBe(6);
  await writeFile(server.file, '{ "page_size": 12 }');
  expect(await client.fetch()).toEqual({ outcome: 'updated' });
  expect(client.getByName('page_size')).toBe(12);

  // Node's fetch has no cache, so only the client can have sent the tag that earns a 304.
  await expect
    .poll(server.requests)
    .toEqual([200, 304, 304, 200].map((status) => `GET /config.json ${status}`));
  client.destroy();
});

test('stops reading an endless body past 16 MiB, and keeps the old values', async ({ listen }) => {
  const spaces = Buffer.alloc(MIB / 16, ' ');
  let isEndless = false;
  let sent = 0;
  let hungUp: Promise<unknown> | undefined;
  const client = await clientOf(
    await listen((_, response) => {
      if (!isEndless) return void response.end('{ "page_size": 6 }');
      const pour = () => {
        do sent += spaces.length;
        while (response.write(spaces));
      };
      hungUp = once(response, 'close');
      response.on('drain', pour);
      pour();
    }),
  );
  await client.fetch();
  isEndless = true;

  const { outcome, error } = await client.fetch();
  await hungUp;

  expect([outcome, error?.code]).toEqual(['failed', 'limit-exceeded']);
  expect(sent).toBeGreaterThan(16 * MIB);
  // The sockets' buffers take some more than the client reads.
  expect(sent).toBeLessThan(64 * MIB);
  expect(client.getByName('page_size')).toBe(6);
  client.destroy();
});
