import { writeFile } from 'node:fs/promises';
import { expect, test } from '../support/demo-test';
import { templateWith } from '../support/templates';

test.use({ isManual: true });

test('a visitor is taken off a route whose flag turns off, and told why', async ({
  demo,
  page,
}) => {
  await demo.open('/outlet');
  await expect(demo.heading).toHaveText('Outlet');

  await demo.choose('Outlet page', 'Off');
  await demo.press('Fetch');
  await expect(demo.layers('outlet_enabled')).toHaveText(['false', 'false', 'true']);
  await expect(demo.heading).toHaveText('Outlet');
  await demo.press('Activate');

  await expect(page).toHaveURL(`${demo.url}/`);
  await expect(page.getByRole('status')).toContainText('The outlet has just closed');
  await expect(page.getByRole('link', { name: 'Outlet' })).toHaveCount(0);
});

test('a link to a route whose flag is off leads to the shop', async ({
  demo,
  page,
  configServer,
}) => {
  await writeFile(configServer.file, templateWith({ outlet_enabled: false }));

  await demo.open('/outlet');

  await expect(demo.heading).toHaveText('Welcome');
  await expect(page).toHaveURL(`${demo.url}/`);
  await expect(page.getByRole('status')).toBeEmpty();
});
