// The template compiler's chunk in Chrome, which remembers a failed import.
import { build } from 'esbuild';
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/workspace.mjs';
import { openApp } from '../support/chrome.mjs';
import { tempFolder } from '../support/temp-folder.mjs';

const PAGE = `
  import { booleanKey, combineSources, createConfigClient, httpSource, stringKey } from 'ngx-liveconfig/core';
  import { templateSource } from 'ngx-liveconfig/targeting';

  window.seen = [];
  window.issues = [];
  let source = templateSource(httpSource('template.json'));
  for (let level = 0; level < window.depth; level++)
    source = combineSources({ only: source }, { default: 'only' });
  window.client = createConfigClient({
    source,
    storage: localStorage,
    context: { id: 'ann', appVersion: '1.0' },
  });
  client.events$.subscribe(({ type, error }) => type === 'source-issue' && issues.push(error.message));
  window.killed = booleanKey('killed', false, { activation: 'immediate' });
  client.get(killed);
  client.start();
  client.select(stringKey('text', 'own')).subscribe((text) => seen.push(text));`;
const TEMPLATE = {
  conditions: [
    { name: 'one', expression: "app.version.matches(['^1'])" },
    { name: 'two', expression: "app.version.matches(['^2'])" },
  ],
  parameters: { text: { conditionalValues: { one: { value: 'one' }, two: { value: 'two' } } } },
};

const folder = tempFolder('chunks');
writeFileSync(join(folder, 'index.html'), '<script type="module" src="stdin.js"></script>');
writeFileSync(join(folder, 'template.json'), JSON.stringify(TEMPLATE));
await build({
  stdin: { contents: PAGE, resolveDir: root },
  tsconfig: join(root, 'tsconfig.json'),
  outdir: folder,
  chunkNames: '[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
});

/** Opens the page with a list of patterns for the addresses that fail. */
async function open(t, failing, depth = 0) {
  const { page, errors } = await openApp(t, folder, '/', async (opening) => {
    await opening.addInitScript(`window.depth = ${depth}`);
    await opening.route(
      (url) => failing.some((pattern) => pattern.test(url.pathname)),
      (route) => route.abort(),
    );
  });
  const run = (script) => page.evaluate(script);
  await run('client.ready');
  return { page, errors, run };
}

for (const [name, chunk] of [
  ['template compiler', /\/compiler-/],
  // esbuild names the chunk of re2js after its file.
  ['pattern engine', /\/(index|build|re2js)[-.].*js$/],
]) {
  test(`a first visit says that the ${name} is missing, and the next fetch loads it`, async (t) => {
    const failing = [chunk];
    const { errors, run } = await open(t, failing);
    const failure =
      'client.fetch({ force: true }).then(({ error }) => `${error?.code} ${error?.message}`)';
    assert.match(await run(failure), new RegExp(`^network The ${name} could not be loaded`));
    failing.length = 0;
    await run('client.fetch({ force: true })');
    assert.deepEqual([await run('seen'), errors], [['own', 'one'], []]);
  });

  for (const depth of [0, 2]) {
    test(`a kill switch turns on and off without the ${name}, ${depth} combinations deep`, async (t) => {
      const failing = [];
      const { page, errors, run } = await open(t, failing, depth);
      await page.waitForFunction(`seen.includes('one')`);
      const killed = { defaultValue: { value: 'true' } };
      let json = { ...TEMPLATE, parameterGroups: { urgent: { parameters: { killed } } } };
      await page.route('**/template.json', (route) => route.fulfill({ json }));
      failing.push(chunk);
      await page.reload();
      await page.waitForFunction('client.get(killed)');
      json = TEMPLATE;
      await page.waitForFunction('client.fetch({ force: true }), !client.get(killed)', undefined, {
        polling: 100,
      });
      assert.deepEqual([await run('seen'), errors], [['one'], []]);
    });
  }

  test(`an offline launch without the ${name} keeps its values, and goes on once that loads`, async (t) => {
    const failing = [];
    const { page, errors, run } = await open(t, failing);
    await page.waitForFunction(`seen.includes('one')`);
    failing.push(/template\.json/, chunk);
    await page.reload();
    await page.waitForFunction('issues.length');
    assert.match(await run('issues[0]'), new RegExp(`^The ${name} could not be loaded`));
    await run(`client.setContext({ id: 'ann', appVersion: '2.0' })`);
    assert.deepEqual(await run('seen'), ['one']);

    failing.pop();
    await page.waitForFunction(`client.fetch({ force: true }), seen.includes('two')`, undefined, {
      polling: 100,
    });
    assert.deepEqual([await run('seen'), errors], [['one', 'two'], []]);
  });
}
