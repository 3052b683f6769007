import { expect } from '@playwright/test';
import assert from 'node:assert/strict';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { libraryRoot, publicEntryPoints } from '../../scripts/workspace.mjs';
import { openApp } from '../support/chrome.mjs';

const CLOSED = { new_checkout: true, update_policy: { maintenance_message: 'Back at noon' } };
const timeout = 30_000;

function useMain(app, name, firstLines = '') {
  const source = readFileSync(new URL(`install-apps/${name}.ts`, import.meta.url), 'utf8');
  app.write('src/main.ts', firstLines + source);
}

/** Opens the built app closed for maintenance, and ends that while the page stays. */
async function openThroughGate(t, app, whileClosed) {
  const publish = (config) =>
    writeFileSync(join(app.output, 'config.json'), JSON.stringify(config));
  publish(CLOSED);
  const logged = [];
  const { page, errors } = await openApp(t, app.output, '/', (page) =>
    page.on('console', (line) => line.text().startsWith('ERROR') && logged.push(line.text())),
  );
  const dialog = page.locator('dialog:modal');
  await expect(dialog).toContainText('Back at noon', { timeout });
  await whileClosed?.(page);

  publish({ new_checkout: true });
  await dialog.getByRole('button', { name: 'Check again' }).click();
  await expect(dialog).toBeHidden({ timeout });
  await expect(page.getByText('New checkout')).toBeVisible({ timeout });
  return { page, allErrors: () => [...errors, ...logged] };
}

/**
 * Type-checks the library's sources against the app's Angular. A member that this version lacks,
 * or has as a property where ours has a signal, links well and fails only when it is reached.
 */
export function checkSources(app) {
  const copy = join(app.folder, 'library');
  cpSync(libraryRoot, copy, { recursive: true });
  rmSync(join(copy, 'package.json'));
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    {
      compilerOptions: {
        strict: true,
        skipLibCheck: true,
        experimentalDecorators: true,
        module: 'preserve',
        target: 'es2022',
        types: [],
      },
      // The devtools' own application runs on the Angular that is bundled with it.
      exclude: [
        '**/*.spec.ts',
        '**/*.type-test.ts',
        '**/own-application.ts',
        'test-support',
        'schematics',
      ],
    },
    ts.sys,
    copy,
  );
  const files = fileNames.filter((file) => readFileSync(file, 'utf8').includes("from '@angular/"));
  assert.ok(files.some((file) => file.endsWith('update-gate-guard.ts')));
  const program = ts.createProgram(fileNames, options);
  const faults = files
    .flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)))
    .map(
      ({ file, messageText }) =>
        `${relative(copy, file.fileName)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    )
    // Angular 19 has this global too, but does not declare it.
    .filter((fault) => !fault.endsWith("Cannot find name 'ngDevMode'."));
  assert.equal(faults.join('\n'), '');
}

/** Reads the declarations of every entry point with the app's TypeScript, which apps mostly skip. */
export function checkDeclarations(app) {
  const script = `
    const ts = require('typescript');
    const entries = ${JSON.stringify(publicEntryPoints().map(({ bundle }) => bundle))};
    const files = entries.map((name) => 'node_modules/ngx-liveconfig/dist/ngx-liveconfig/types/' + name + '.d.ts');
    const program = ts.createProgram(files, {
      strict: true,
      module: ts.ModuleKind.Preserve,
      target: ts.ScriptTarget.ES2022,
      types: [],
    });
    JSON.stringify(program.getSourceFiles()
      .filter(({ fileName }) => fileName.includes('node_modules/ngx-liveconfig/dist'))
      .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')));`;
  const faults = JSON.parse(app.node('--print', script));
  // These peers know nothing of Angular, and are too large to install for each version.
  const isOfAbsentPeer = (text) => /^Cannot find module '(firebase|@openfeature)\//.test(text);
  assert.deepEqual(
    faults.filter((text) => !isOfAbsentPeer(text)),
    [],
  );
}

/** Builds an app that keeps every export, and follows it through the gate, a guard and the devtools. */
export async function checkEveryEntry(t, app, configuration) {
  const imports = publicEntryPoints().map(
    ({ name }, index) =>
      `import * as entry${index} from '${name}';\nReflect.set(window, '${name}', entry${index});\n`,
  );
  useMain(app, 'guarded', imports.join(''));
  assert.doesNotMatch(app.ng('build', '--configuration', configuration), /error|not a function/i);

  const { page, allErrors } = await openThroughGate(t, app, (page) =>
    expect(page.getByText('Orders page')).toHaveCount(0),
  );
  await expect(page.getByText('Orders page')).toBeVisible({ timeout });
  await page.getByRole('button', { name: 'Open config devtools' }).click();
  await expect(page.getByRole('row', { name: /^new_checkout/ })).toContainText('true', { timeout });

  writeFileSync(join(app.output, 'config.json'), '{ "new_checkout": false }');
  await page.getByRole('button', { name: 'Fetch', exact: true }).click();
  await expect(page.getByText('Away page')).toBeVisible({ timeout });
  assert.deepEqual(allErrors(), []);
}

/** Removes the router from the app for good, and watches the gate close and open without it. */
export async function checkGateWithoutRouter(t, app) {
  app.npm('uninstall', '--no-audit', '--no-fund', '@angular/router');
  // npm keeps an optional peer that is there already.
  rmSync(join(app.folder, 'node_modules/@angular/router'), { recursive: true, force: true });
  rmSync(join(app.folder, 'src/app'), { recursive: true });
  useMain(app, 'routerless');
  app.ng('build');

  const { allErrors } = await openThroughGate(t, app);
  assert.deepEqual(allErrors(), []);
}
