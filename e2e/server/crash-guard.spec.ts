import { expect, expectLaunch, test } from './rendered-site';

for (const part of ['an environment initializer', 'an app initializer', 'a component']) {
  test(`rolls back a config that crashes ${part}`, async ({ page, app }) => {
    async function runWell(greeting: string) {
      await page.goto(`${app.url}/client`);
      await expect(page.locator('h1')).toHaveText(greeting);
      await page.getByRole('button', { name: 'Healthy' }).click();
    }

    app.values = { greeting: 'Good' };
    await runWell('Good');
    // It arrives after start-up, so this launch does not show what it does.
    app.values = { greeting: 'Bad', crash_in: part };
    await runWell('Bad');

    for (let launch = 0; launch < 2; launch++) {
      await page.reload();
      await expectLaunch(page, 'crashed');
    }
    for (let launch = 0; launch < 2; launch++) {
      const answered = page.waitForResponse('**/config.json');
      await runWell('Good');
      await answered;
      await expect(page.getByText('Rolled back')).toBeVisible();
    }

    app.values = { greeting: 'Mended' };
    await runWell('Mended');
    await expect(page.getByText('Rolled back')).toBeHidden();
  });
}

test('rolls back a config that the server renders well and the browser crashes on', async ({
  page,
  app,
}) => {
  app.values = { greeting: 'Good' };
  await page.goto(app.url);
  await expectLaunch(page, 'stable');
  await page.getByRole('button', { name: 'Healthy' }).click();

  app.values = { greeting: 'Bad', beta: true, crash_in: 'a component' };
  for (let launch = 0; launch < 2; launch++) {
    await page.reload();
    await expectLaunch(page, 'crashed');
  }
  for (let launch = 0; launch < 2; launch++) {
    await page.reload();
    await expectLaunch(page, 'stable');
    await expect(page.locator('main')).toHaveText('GoodClassic');
    await expect(page.getByText('Rolled back')).toBeVisible();
    await page.getByRole('button', { name: 'Healthy' }).click();
  }
});
