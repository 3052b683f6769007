import { chromium, expect } from '@playwright/test';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { findChrome } from '../../scripts/chrome/find-chrome.mjs';
import { root } from '../../scripts/workspace.mjs';
import { createConsumerApp, packageSpec } from './consumer-app.mjs';

const { INSTALL_ANGULAR: angular = '21', INSTALL_FROM: from = 'tarball' } = process.env;

describe(`a new Angular ${angular} app, with the package installed from ${from}`, () => {
  const scratch = mkdtempSync(join(tmpdir(), 'liveconfig-install-'));
  let app;

  before(() => {
    app = createConsumerApp(scratch, { angular });
    app.install(packageSpec(scratch, from));
  });
  after(() => rmSync(scratch, { recursive: true, force: true }));

  it('has one copy of Angular and one of RxJS', (t) => {
    const copies = (name) => JSON.parse(app.npm('query', `[name="${name}"]`));
    const [core, ...others] = copies('@angular/core');
    t.diagnostic(`Angular ${core.version}, Node ${app.node('--version').trim()}`);
    assert.equal(core.version.split('.')[0], angular);
    assert.equal(others.length, 0);
    assert.equal(copies('rxjs').length, 1);
  });

  it('builds, and shows a remote flag in a browser', async (t) => {
    app.write('src/main.ts', readFileSync(join(root, 'e2e/package/size-apps/quick-start.ts')));
    app.exec('ng', 'build');

    const config = { new_checkout: true };
    const server = await serve(app.output, config);
    t.after(() => server.close().closeAllConnections());
    const browser = await chromium.launch({ executablePath: findChrome() });
    t.after(() => browser.close());
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));

    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await expect(page.getByText('New checkout')).toBeVisible({ timeout: 30_000 });

    config.new_checkout = false;
    await page.reload();
    await page.locator('router-outlet').waitFor({ state: 'attached' });
    await expect(page.getByText('New checkout')).toBeHidden({ timeout: 30_000 });
    assert.deepEqual(errors, []);
  });

  it('reads a config through ngx-liveconfig/core in plain Node', () => {
    const script = `
      import { createConfigClient, httpSource, numberKey } from 'ngx-liveconfig/core';
      const source = httpSource('data:application/json,{"page_size":48}');
      const client = createConfigClient({ source });
      await client.start();
      console.log(String(client.get(numberKey('page_size', 20))));
      client.destroy();`;
    assert.equal(app.node('--input-type=module', '--eval', script).trim().split('\n').pop(), '48');
  });

  describe('the liveconfig command', () => {
    const liveconfig = (...args) => app.exec('liveconfig', ...args);
    before(() => {
      app.install('zod@4');
      app.write('template.json', readFileSync(join(root, 'projects/demo/config.json')));
    });

    it('has help, and the licences of what it bundles', () => {
      assert.match(liveconfig('--help'), /\bserve\b/);
      const notices = 'node_modules/ngx-liveconfig/dist/cli/THIRD-PARTY-NOTICES.txt';
      assert.match(readFileSync(join(app.folder, notices), 'utf8'), /jsonc-parser[^]*MIT/);
    });

    it('writes keys that compile and pass its own check', () => {
      liveconfig('types', 'template.json', '--out', 'src/written-keys.ts');
      const compilerOptions = {
        noEmit: true,
        strict: true,
        skipLibCheck: true,
        module: 'preserve',
        target: 'es2022',
      };
      app.write(
        'tsconfig.keys.json',
        JSON.stringify({ compilerOptions, files: ['src/written-keys.ts'] }),
      );
      app.exec('tsc', '--project', 'tsconfig.keys.json');
      assert.match(
        liveconfig('check', 'template.json', '--keys', 'src/written-keys.ts', '--strict'),
        /parameters: 0 errors, 0 warnings/,
      );
    });

    it("checks values against the app's own keys", () => {
      app.write(
        'src/keys.ts',
        `import { Injectable } from '@angular/core';
        import { integerKey } from 'ngx-liveconfig';
        import { rolloutKey } from 'ngx-liveconfig/targeting';
        @Injectable({ providedIn: 'root' }) export class Shop {}
        export const keys = [integerKey('page_size', 3, { max: 10 }), rolloutKey('new_checkout')];`,
      );
      const script = `
        const args = ['check', 'template.json', '--keys', 'src/keys.ts', '--json'];
        const bin = 'node_modules/ngx-liveconfig/dist/cli/liveconfig.mjs';
        const { status, stdout } = child_process.spawnSync(process.execPath, [bin, ...args]);
        JSON.stringify([status, JSON.parse(stdout).findings.filter((f) => f.severity === 'error')]);`;
      const [status, errors] = JSON.parse(app.node('--print', script));
      assert.equal(status, 1);
      assert.deepEqual(
        errors.map(({ message }) => message),
        ['"page_size" under "Trade buyers" cannot be "12": expected at most 10.'],
      );
    });

    it('previews a template that has a pattern', () => {
      const conditions = [{ name: 'beta', expression: "app.version.matches(['-beta$'])" }];
      const parameters = { on: { conditionalValues: { beta: { value: 'true' } } } };
      app.write('beta.json', JSON.stringify({ conditions, parameters }));
      app.write('user.json', '{ "appVersion": "2.0.0-beta" }');
      const output = liveconfig('preview', 'beta.json', '--context', 'user.json', '--json');
      assert.deepEqual(JSON.parse(output).values, { on: 'true' });
    });
  });
});

async function serve(folder, config) {
  const types = {
    '.html': 'text/html',
    '.js': 'text/javascript',
    '.css': 'text/css',
    '.json': 'application/json',
  };
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const file = pathname === '/' ? '/index.html' : pathname;
    const body =
      file === '/config.json'
        ? JSON.stringify(config)
        : await readFile(join(folder, file)).catch(() => undefined);
    response.writeHead(body === undefined ? 404 : 200, {
      'content-type': types[extname(file)] ?? 'application/octet-stream',
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
