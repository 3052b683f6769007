import { writeFile } from 'node:fs/promises';
import { expect, test } from '../support/demo-test';
import { templateWith } from '../support/templates';

test.use({ isManual: true });

test.beforeEach(async ({ demo }) => {
  await demo.open();
  await demo.expectStatus('remote', 'success');
});

test('fetched values wait for Activate, and a kill switch does not', async ({ demo }) => {
  await demo.choose('Theme', 'moss');
  await demo.choose('Banner', 'Sale');
  await demo.choose('Page size', '9');
  await demo.rollOut(0);
  await demo.choose('Payments', 'Off');
  await expect(demo.checkout.getByRole('button')).toBeEnabled();

  await demo.press('Fetch');
  await expect(demo.checkout).toContainText('Payments are paused');
  await expect(demo.checkout.getByRole('button', { name: 'Pay in one tap' })).toBeDisabled();
  await expect(demo.devtools).toContainText('4 fetched values wait');
  await expect(demo.layers('theme')).toHaveText(['slate', 'moss', 'clay']);
  await expect(demo.root).toHaveAttribute('data-theme', 'clay');
  await expect(demo.heading).toHaveText('Fresh from the kiln');
  await expect(demo.products).toHaveCount(6);

  await demo.press('Activate');
  await expect(demo.root).toHaveAttribute('data-theme', 'moss');
  await expect(demo.heading).toHaveText('Free shipping');
  await expect(demo.products).toHaveCount(9);
  await expect(demo.checkout.getByRole('button')).toHaveText('Go to checkout');
  await expect(demo.devtools).toContainText('Nothing is waiting');
});

test('a saved file arrives, and its invalid value changes nothing', async ({
  demo,
  configServer,
}) => {
  await writeFile(configServer.file, templateWith({ theme: 'plum', banner: { title: 404 } }));

  await demo.press('Fetch');
  await expect(demo.layers('theme')).toHaveText(['slate', 'plum', 'clay']);
  await demo.press('Activate');

  await expect(demo.root).toHaveAttribute('data-theme', 'plum');
  await expect(demo.heading).toHaveText('Fresh from the kiln');
  await demo.row('banner').getByRole('button').click();
  await expect(demo.devtools).toContainText(/banner.*title: expected string/);
});
