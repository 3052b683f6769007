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
