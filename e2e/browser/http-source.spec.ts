import { readFile, writeFile } from 'node:fs/promises';
import type * as Core from 'ngx-liveconfig/core';
import { expect, test } from '../support/demo-test';
import { CORE_BUNDLE, ROOT } from '../support/paths';
import { scriptPage } from '../support/servers.mjs';

// A bare page, because the demo's panel makes requests of its own to the same address.
test('a cross-origin request needs no preflight and revalidates with a 304', async ({
  page,
  listen,
  serve,
  mode,
}) => {
  const server = await serve('{ "page_size": 6 }');
  const scripts = { 'core.js': await readFile(CORE_BUNDLE) };
  await page.goto(await listen(scriptPage(scripts, { body: '<p>An app on another port</p>' })));
  if (mode === 'zone.js')
    await page.addScriptTag({ path: `${ROOT}/node_modules/zone.js/bundles/zone.umd.js` });
  const core = await page.evaluateHandle<typeof Core>('import("/core.js")');
  const client = await core.evaluateHandle(
    ({ createConfigClient, httpSource }, url) => createConfigClient({ source: httpSource(url) }),
    server.url,
  );
  const fetchOnce = () =>
    client.evaluate(async ({ fetch, getByName }) => [
      (await fetch()).outcome,
      getByName('page_size'),
    ]);

  expect(await fetchOnce()).toEqual(['updated', 6]);
  expect(await fetchOnce()).toEqual(['unchanged', 6]);
  await writeFile(server.file, '{ "page_size": 12 }');
  expect(await fetchOnce()).toEqual(['updated', 12]);

  await expect
    .poll(server.requests)
    .toEqual(['GET /config.json 200', 'GET /config.json 304', 'GET /config.json 200']);
});
