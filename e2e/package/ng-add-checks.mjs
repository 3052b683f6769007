import { expect } from '@playwright/test';
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openApp } from '../support/chrome.mjs';

/** Adds the package to a new app as the README says, and returns what `ng add` printed. */
export function ngAdd(app, spec) {
  if (spec.startsWith('git+')) {
    app.install(spec);
    return app.ng('add', 'ngx-liveconfig');
  }
  app.install();
  return app.ng('add', spec, '--skip-confirmation');
}

export function checkSecondRun(app) {
  const before = sourcesOf(app);
  assert.match(app.ng('add', 'ngx-liveconfig', '--project', 'consumer'), /Nothing to be done/);
  assert.deepEqual(sourcesOf(app), before);
}

/** Takes the step that `ng add` printed, then builds the app and watches it in a browser. */
export async function checkNextStep(t, app, printed) {
  assert.doesNotMatch(printed, /warning|could not/i);
  const imports = printed.match(/import \{.*;/g).join('\n');
  const [field] = printed.match(/protected .*;/);
  const [binding] = printed.match(/\{\{.*\}\}/);
  // Angular 19 names the root component `AppComponent`.
  const file = ['src/app/app.ts', 'src/app/app.component.ts'].find((path) =>
    existsSync(join(app.folder, path)),
  );
  const component = app.read(file);
  app.write(
    file,
    `${imports}\n${component}`
      .replace('template: `', `$&<p>${binding}</p>`)
      .replace(/class App\w* \{/, `$&${field}`),
  );
  const deployed = join(app.output, 'config.json');
  const build = (...args) =>
    assert.doesNotMatch(app.ng('build', '--base-href', '/shop/', ...args), /warning/i);
  // This is the build of `ng serve`.
  build('--configuration', 'development');
  assert.match(readFileSync(deployed, 'utf8'), /Hello from the remote config/);
  build();
  assert.equal(existsSync(deployed), false, 'A deploy would overwrite the live config.');

  const { page, errors } = await openApp(t, app.output, '/shop/');
  const shows = (text, timeout = 30_000) => expect(page.getByText(text)).toBeVisible({ timeout });
  await shows('Hello from the default');
  const [, publish] = printed.match(/npx (liveconfig publish .*) FOLDER/);
  app.exec(...publish.split(' '), app.output);
  await page.reload();
  await shows('Hello from the remote config');

  // A changed value arrives, and outlives its file. A reload can come before it is stored.
  await expect(async () => {
    writeFileSync(deployed, '{ "welcome_message": "Changed without a release" }');
    await page.reload();
    await shows('Changed without a release');
    rmSync(deployed);
    await page.reload();
    await shows('Changed without a release', 5_000);
  }).toPass({ timeout: 60_000 });
  assert.deepEqual(errors, []);
}

function sourcesOf({ folder }) {
  const nested = ['src', 'public', 'remote-config'].flatMap((name) =>
    readdirSync(join(folder, name), { recursive: true, withFileTypes: true }),
  );
  return [...readdirSync(folder, { withFileTypes: true }), ...nested]
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .map((file) => [file, readFileSync(file, 'utf8')]);
}
