import { expect as baseExpect } from '@playwright/test';
import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { ensureInstalled } from '../../scripts/ensure-installed.mjs';
import { run } from '../../scripts/run.mjs';
import { binOf, publicEntryPoints, root } from '../../scripts/workspace.mjs';
import { readPage } from '../docs/read-page.mjs';
import { importTypeScript } from '../support/bundles.mjs';
import { openApp } from '../support/chrome.mjs';
import { listen } from '../support/servers.mjs';

const expect = baseExpect.configure({ timeout: 30_000 });
const folder = join(root, 'e2e/angularfire');
const written = join(folder, 'src/written');
const inApp = { cwd: folder };
const loopback = await importTypeScript('e2e/sources/firebase-backend.ts');
let buildOutput;

before(async () => {
  ensureInstalled(folder);
  for (const stale of [written, join(folder, 'node_modules/ngx-liveconfig')]) {
    rmSync(stale, { recursive: true, force: true });
  }
  mkdirSync(written);

  const packed = run('npm', ['pack', '--ignore-scripts', '--pack-destination', written], {
    cwd: root,
  });
  // npm refuses this if a peer range leaves out the app's Angular or Firebase.
  const flags = ['--no-save', '--strict-peer-deps', '--ignore-scripts', '--prefer-offline'];
  const tarball = join(written, packed.trim().split('\n').pop());
  run('npm', ['install', ...flags, '--no-audit', '--no-fund', tarball], inApp);

  const guide = await readPage('docs/from-angularfire.md');
  writeFileSync(
    join(written, 'guide.ts'),
    guide.find('code').find(({ lang }) => lang === 'ts').value,
  );
  // `open-feature` needs a package that this app does not have.
  const imports = publicEntryPoints()
    .filter(({ folder }) => folder !== 'open-feature')
    .map(({ name }) => `() => import('${name}')`);
  writeFileSync(join(written, 'entries.ts'), `export const entries = [${imports}];`);
  buildOutput = run(process.execPath, [binOf('@angular/cli', 'ng', folder), 'build'], {
    ...inApp,
    withStderr: true,
  });
});

/** Opens the app, with a loopback server in the place of Firebase. */
async function openShop(t) {
  const firebase = new loopback.FirebaseBackend();
  firebase.entries = ({ plan }) => ({ page_size: plan === 'pro' ? '96' : '48' });
  const { origin, close } = await listen(firebase.listener);
  t.after(close);

  const complaints = [];
  let strays;
  const { page, errors } = await openApp(t, join(folder, 'dist/app/browser'), '/', async (page) => {
    strays = await loopback.answerInstallations(page);
    page.on('console', (line) => {
      const isComplaint = ['warning', 'error'].includes(line.type());
      if (isComplaint && !line.text().startsWith('Failed to load')) complaints.push(line.text());
    });
    await page.addInitScript(`FIREBASE_REMOTE_CONFIG_URL_BASE = '${origin}'`);
  });
  const shows = (text) => expect(page.getByText(text)).toBeVisible();
  await shows('Page size: 48');
  await page.waitForFunction('window.config');
  return { page, firebase, shows, faults: () => [...errors, ...complaints, ...strays] };
}

test('the app has Angular 20 and one Firebase, and builds with no warning', () => {
  const majors = (name) =>
    JSON.parse(run('npm', ['query', `[name="${name}"]`], inApp)).map(({ version }) =>
      parseInt(version),
    );
  assert.deepEqual([majors('@angular/core'), majors('firebase')], [[20], [11]]);
  assert.doesNotMatch(buildOutput, /warning/i);
});

test("the guide's code shows Firebase's values, follows the user, and lets the app be stable", async (t) => {
  const { page, firebase, shows, faults } = await openShop(t);
  await page.evaluate('app.whenStable()');
  assert.equal(firebase.fetches.length, 1);
  assert.equal(
    await page.evaluate('config.fetch({ force: true }).then((r) => r.outcome)'),
    'unchanged',
  );

  await page.evaluate("config.setContext({ id: 'a', signals: { plan: 'pro' } })");
  await shows('Page size: 96');
  await page.evaluate("config.setContext({ id: 'b' })");
  await shows('Page size: 48');
  assert.deepEqual(firebase.lastSignals(), { id: 'b' });
  assert.deepEqual(faults(), []);
});

test('a launch while Firebase is down shows the stored value', async (t) => {
  const { page, firebase, shows } = await openShop(t);
  // A launch that comes before the write has landed fetches and stores once more.
  await expect(async () => {
    await page.reload();
    await page.waitForFunction('window.config');
    assert.equal(await page.evaluate('config.ready.then(({ origin }) => origin)'), 'cached');
  }).toPass({ timeout: 60_000 });

  firebase.onFetch = () => ({ status: 503 });
  await page.reload();
  await page.waitForFunction('window.config');
  assert.equal(
    await page.evaluate('config.fetch({ force: true }).then((r) => r.error.status)'),
    503,
  );
  await shows('Origin: cached');
  await shows('Page size: 48');
});

test('the other entry points load on Angular 20', async (t) => {
  const { page, faults } = await openShop(t);
  const exported = await page.evaluate(
    'Promise.all(entries.map(async (load) => Object.keys(await load()).length))',
  );
  assert.ok(exported.length > 10 && exported.every(Boolean), String(exported));
  assert.deepEqual(faults(), []);
});
