import { choose, expect, expectLaunch, test } from './rendered-site';

for (const setUp of [{}, { zone: true }]) {
  const mode = setUp.zone ? 'with zone.js' : 'zoneless';

  test(`renders the gate for a guarded page in maintenance, ${mode}`, async ({ page, app }) => {
    const url = `${app.url}/guarded?item=7`;
    app.values = { greeting: 'Open', update_policy: { maintenance_message: 'Back soon' } };
    await choose(page, app, setUp);

    const response = await page.goto(url);
    expect([response?.status(), response?.request().redirectedFrom()]).toEqual([503, null]);
    expect(response?.headers()['retry-after']).toBe('300');
    expect(await response?.text()).not.toContain('<app-home');
    await expectLaunch(page, 'stable');
    await expect(page.getByRole('alertdialog')).toContainText('Back soon');
    await expect(page).toHaveURL(url);

    app.values = { greeting: 'Open' };
    await page.getByRole('button', { name: 'Check again' }).click();
    await expect(page.getByRole('heading', { name: 'Open' })).toBeVisible();
    await expect(page).toHaveURL(url);
  });
}

test('an open tab with the gate alone notices maintenance within a minute', async ({
  page,
  app,
}) => {
  app.values = { greeting: 'Open' };
  await page.clock.install();
  await page.goto(`${app.url}/client`);
  await expect(page.getByRole('heading', { name: 'Open' })).toBeVisible();

  app.values = { update_policy: { maintenance_message: 'Back soon' } };
  await page.clock.runFor('01:00');
  await expect(page.getByRole('alertdialog')).toContainText('Back soon');
});
