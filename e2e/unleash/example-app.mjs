import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { root } from '../../scripts/workspace.mjs';
import { readPage } from '../docs/read-page.mjs';

/** Serves the example of docs/unleash.md for this server, at a faster pace. It sets `config`. */
export async function serveExample({ url, token }) {
  let [{ value: example }] = (await readPage('docs/unleash.md')).find('code');
  for (const [written, actual] of [
    ['https://unleash.shop.example/api/frontend', url],
    ['your-frontend-token', token],
    ['15_000', '300'],
  ]) {
    assert.ok(example.includes(written), `The example no longer has "${written}".`);
    example = example.replace(written, actual);
  }
  const contents = `
    import '@angular/compiler';
    import { bootstrapApplication } from '@angular/platform-browser';
    import { RemoteConfig } from 'ngx-liveconfig';
    ${example}
    globalThis.config = bootstrapApplication(Shop, appConfig).then((app) => app.injector.get(RemoteConfig));`;
  const [{ text: script }] = buildSync({
    stdin: { contents, resolveDir: root, loader: 'ts' },
    tsconfig: `${root}tsconfig.json`,
    bundle: true,
    write: false,
  }).outputFiles;

  const html =
    '<!doctype html><meta charset="utf-8"><app-shop></app-shop><script src="/main.js"></script>';
  const site = createServer((request, response) => {
    const isScript = request.url === '/main.js';
    response.setHeader('Content-Type', isScript ? 'text/javascript' : 'text/html');
    response.end(isScript ? script : html);
  }).listen(0, '127.0.0.1');
  await once(site, 'listening');
  return { origin: `http://127.0.0.1:${site.address().port}`, close: () => site.close() };
}
