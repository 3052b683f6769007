import assert from 'node:assert/strict';
import { readPage } from '../docs/read-page.mjs';
import { bundleScript } from '../support/bundles.mjs';
import { listen, scriptPage } from '../support/servers.mjs';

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
  const body = '<app-shop></app-shop><script type="module" src="/main.js"></script>';
  return listen(scriptPage({ 'main.js': bundleScript(contents) }, { body }));
}
