import { expect, test } from './rendered-site';
import { changesOf, hydrate } from './watch-page';

test('leaves an optional update to the browser, which knows what was skipped', async ({
  page,
  app,
}) => {
  app.values = { update_policy: { latest_version: '2.0.0' } };
  expect(await hydrate(page, app.url)).not.toContain('Skip this version');
  await expect(page.getByRole('dialog')).toBeVisible();
  expect((await changesOf(page)).filter((change) => change.startsWith('- '))).toEqual([]);
});

test('renders the HTML notes of a forced update sanitized, and hydrates them in place', async ({
  page,
  app,
}) => {
  const notes = { patch_notes: '<b onclick="f()">Größer</b>', patch_notes_format: 'html' };
  app.values = { update_policy: { min_version: '2.0.0', ...notes } };
  app.warnings = [expect.stringContaining('sanitizing HTML stripped')];
  expect(await hydrate(page, app.url)).toContain('<b>Größer</b>');
  await expect(page.getByRole('alertdialog').locator('b')).toHaveText('Größer');
  expect((await changesOf(page)).filter((change) => change.includes('Größer'))).toEqual([]);
});
