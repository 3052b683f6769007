import { Page } from '@playwright/test';
import { choose, expect, expectLaunch, RenderedSite, test } from './rendered-site';

// Only a production build loads the gate's panel lazily.
test.use({ configuration: 'production' });

const PANEL = '**/*panel*.js';
const CLOSED = { update_policy: { maintenance_message: 'Back at noon.' } };

async function reopen(page: Page, app: RenderedSite) {
  app.values = {};
  await page.getByRole('button', { name: 'Check again' }).click();
  await expect(page.getByRole('alertdialog')).toBeHidden();
}

for (const choices of [{}, { zone: true }]) {
  const mode = choices.zone ? 'with zone.js' : 'zoneless';

  test(`keeps the server's panel while its chunk is on the way, ${mode}`, async ({ page, app }) => {
    app.values = CLOSED;
    await choose(page, app, choices);
    let arrive!: () => void;
    const arrived = new Promise<void>((resolve) => (arrive = resolve));
    await page.route(PANEL, (route) => arrived.then(() => route.continue()));
    await page.goto(app.url, { waitUntil: 'commit' });

    await expect(page.locator('.plain')).toBeAttached();
    await expect(page.locator('.plain')).toBeHidden();
    await expect(page.locator('.panel')).toBeVisible();
    const rendered = await page.locator('.panel').elementHandle();
    arrive();
    await expectLaunch(page, 'stable');
    await expect(page.locator('.plain')).not.toBeAttached();
    expect(await rendered!.isVisible()).toBe(true);

    await reopen(page, app);
  });

  test(`shows a plain panel that works if the chunk fails, ${mode}`, async ({ page, app }) => {
    app.values = CLOSED;
    await choose(page, app, choices);
    await page.route(PANEL, (route) =>
      route.fulfill({ contentType: 'text/javascript', body: 'throw 1' }),
    );
    await page.goto(app.url);
    await expectLaunch(page, 'stable');

    await expect(page.locator('.panel')).not.toBeAttached();
    await reopen(page, app);
  });
}
