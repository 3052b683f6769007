import { expect } from '@playwright/test';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { root } from '../../scripts/workspace.mjs';
import { bundleScript } from '../support/bundles.mjs';
import { launchChrome } from '../support/chrome.mjs';
import { listen, scriptPage } from '../support/servers.mjs';
import { tempFolder } from '../support/temp-folder.mjs';
import { startNginx } from './nginx.mjs';

/** The first code block of a language in the docs, with only its folder changed. */
function fromDocs(language, folder) {
  const docs = readFileSync(join(root, 'docs/hosting.md'), 'utf8');
  const [, code] = new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(docs);
  return code.replaceAll('/srv/liveconfig', folder);
}

/** Configs for one-digit page sizes are all of one length. */
function configWith(pageSize) {
  const flags = Array.from({ length: 200 }, (_, n) => [`feature_${n}`, n % 3 === 0]);
  return JSON.stringify({ page_size: pageSize, ...Object.fromEntries(flags) });
}

describe('a config on nginx, for a page on another origin', () => {
  let browser, site, prefix, served, nginx, page, client;

  before(async () => {
    const core = bundleScript(`export * from 'ngx-liveconfig/core';`);
    site = await listen(scriptPage({ 'core.js': core }, { body: '<p>An app on another port</p>' }));
    browser = await launchChrome();
  });

  after(async () => {
    await browser?.close();
    site?.close();
  });

  beforeEach(async () => {
    prefix = tempFolder('nginx');
    served = join(prefix, 'served');
    mkdirSync(served);
    nginx = await startNginx(prefix, fromDocs('nginx', served));
    page = await browser.newPage();
    await launch();
  });

  afterEach(async () => {
    await page?.close();
    await nginx?.stop();
  });

  async function launch() {
    await page.goto(site.origin);
    client = await page.evaluateHandle(async (url) => {
      const { createConfigClient, httpSource } = await import('/core.js');
      return createConfigClient({ source: httpSource(url) });
    }, `${nginx.origin}/config.json`);
  }

  const fetchOnce = () =>
    client.evaluate(async ({ fetch, getByName }) => {
      const { outcome, error } = await fetch({ force: true });
      return [outcome, error ? (error.status ?? error.code) : getByName('page_size')];
    });

  const expectRequests = (...lines) =>
    expect.poll(() => nginx.requests().map(({ line }) => line)).toEqual(lines);

  function publish(pageSize) {
    writeFileSync(join(prefix, 'config.json'), configWith(pageSize));
    execFileSync('sh', ['-ec', fromDocs('sh', served)], { cwd: prefix });
  }

  it('comes gzipped without a preflight, and then as a 304, after a reload too', async (test) => {
    publish(6);
    const answer = page.waitForResponse(/config\.json/);
    assert.deepEqual(await fetchOnce(), ['updated', 6]);
    assert.equal((await answer).headers()['content-encoding'], 'gzip');
    assert.deepEqual(await fetchOnce(), ['unchanged', 6]);
    await launch();
    assert.deepEqual(await fetchOnce(), ['updated', 6]);

    await expectRequests('GET 200', 'GET 304', 'GET 304');
    const [full, unchanged] = nginx.requests();
    assert.ok(full.bodyBytes < configWith(6).length / 2);
    assert.equal(unchanged.bodyBytes, 0);
    test.diagnostic(
      `${nginx.version}: the file has ${configWith(6).length} bytes, ` +
        `a 200 ${full.totalBytes} and a 304 ${unchanged.totalBytes}`,
    );
  });

  it('gives each new value, when files of one size are published back to back', async () => {
    for (const pageSize of [6, 7, 8]) {
      publish(pageSize);
      assert.deepEqual(await fetchOnce(), ['updated', pageSize]);
    }
    await expectRequests('GET 200', 'GET 200', 'GET 200');
  });

  it('hides a change of the same size and second, until it is published as the docs say', async () => {
    const second = Math.floor(Date.now() / 1000);
    const overwrite = (pageSize, time) => {
      writeFileSync(join(served, 'config.json'), configWith(pageSize));
      utimesSync(join(served, 'config.json'), time, time);
    };
    overwrite(6, second + 0.1);
    assert.deepEqual(await fetchOnce(), ['updated', 6]);
    overwrite(7, second + 0.9);
    assert.deepEqual(await fetchOnce(), ['unchanged', 6]);
    publish(7);
    assert.deepEqual(await fetchOnce(), ['updated', 7]);
  });

  it('reports a missing file as a 404, not as a CORS failure', async () => {
    assert.deepEqual(await fetchOnce(), ['failed', 404]);
  });
});
