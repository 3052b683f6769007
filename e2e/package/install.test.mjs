import { expect } from '@playwright/test';
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { root } from '../../scripts/workspace.mjs';
import { checkConsole } from './console-checks.mjs';
import { createConsumerApp, packageSpec } from './consumer-app.mjs';
import { checkNextStep, checkSecondRun, ngAdd } from './ng-add-checks.mjs';
import { openApp } from '../support/chrome.mjs';
import {
  checkDeclarations,
  checkEveryEntry,
  checkGateWithoutRouter,
  checkSources,
} from './version-checks.mjs';

const { INSTALL_ANGULAR: angular = '21', INSTALL_FROM: from = 'tarball' } = process.env;

describe(`a new Angular ${angular} app, with the package installed from ${from}`, () => {
  const scratch = mkdtempSync(join(tmpdir(), 'liveconfig-install-'));
  let app;
  let printed;

  before(() => {
    app = createConsumerApp(scratch, { angular });
    printed = ngAdd(app, process.env.INSTALL_SPEC ?? packageSpec(scratch, from));
  });
  after(() => rmSync(scratch, { recursive: true, force: true }));

  it('has one copy of Angular and one of RxJS', (t) => {
    const copies = (name) => JSON.parse(app.npm('query', `[name="${name}"]`));
    const [core, ...others] = copies('@angular/core');
    t.diagnostic(`Angular ${core.version}, Node ${app.node('--version').trim()}`);
    assert.equal(core.version.split('.')[0], angular);
    assert.equal(others.length, 0);
    // The tools of Angular 19 pin an RxJS of their own, which no app reaches.
    const isOfTools = ({ location }) => location.startsWith('node_modules/@angular-devkit/');
    assert.equal(copies('rxjs').filter((copy) => !isOfTools(copy)).length, 1);
  });

  it('brings no esbuild of its own', () => {
    assert.deepEqual(JSON.parse(app.npm('query', '#ngx-liveconfig > #esbuild')), []);
  });

  it('is not changed by a second ng add', () => checkSecondRun(app));

  it('builds with no warning after ng add, and shows a remote value', (t) =>
    checkNextStep(t, app, printed));

  it('builds, and shows a remote flag in a browser', async (t) => {
    app.write('src/main.ts', readFileSync(join(root, 'e2e/package/size-apps/quick-start.ts')));
    app.write('public/config.json', '{ "new_checkout": true }');
    app.exec('ng', 'build');

    const { page, errors } = await openApp(t, app.output);
    await expect(page.getByText('New checkout')).toBeVisible({ timeout: 30_000 });

    writeFileSync(join(app.output, 'config.json'), '{ "new_checkout": false }');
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
      assert.match(readFileSync(join(app.folder, notices), 'utf8'), /xmldom[^]*MIT/);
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

    it('serves a console that publishes a change', (t) => checkConsole(t, app));

    it('previews a template that has a pattern', () => {
      const conditions = [{ name: 'beta', expression: "app.version.matches(['-beta$'])" }];
      const parameters = { on: { conditionalValues: { beta: { value: 'true' } } } };
      app.write('beta.json', JSON.stringify({ conditions, parameters }));
      app.write('user.json', '{ "appVersion": "2.0.0-beta" }');
      const output = liveconfig('preview', 'beta.json', '--context', 'user.json', '--json');
      assert.deepEqual(JSON.parse(output).values, { on: 'true' });
    });
  });

  // The other tests of the repository run on Angular 21.
  if (angular !== '21') {
    describe('with the service worker installed too', () => {
      before(() => {
        const { version } = JSON.parse(app.read('node_modules/@angular/core/package.json'));
        app.install(`@angular/service-worker@${version}`);
      });

      it("has every member of Angular that the library's sources use", () => checkSources(app));

      it('reads the declarations of every entry point', () => checkDeclarations(app));

      // The devtools run on the app's Angular in one, and on their own in the other.
      for (const configuration of ['development', 'production']) {
        it(`links every entry point in ${configuration}, and runs the gate, guards and devtools`, (t) =>
          checkEveryEntry(t, app, configuration));
      }
    });
  }

  it('closes and opens with no router installed', (t) => checkGateWithoutRouter(t, app));
});
