import { DEMO_KEYS, DEMO_TEMPLATE, expect, FLAT, test } from './console-test';

test('maintenance closes the demo and opens it again, and a required version blocks it', async ({
  project,
}) => {
  const ui = await project.open(DEMO_TEMPLATE, ...DEMO_KEYS);
  const demo = await project.openDemo();
  const gate = demo.page.getByRole('alertdialog');
  await ui.show('Gate');
  await ui.switch('Maintenance').click();
  await ui.field('Message').fill('Back at six.');
  await expect(ui.page.locator('app-gate-preview')).toContainText('Back at six.');
  await ui.review();
  await expect(ui.dialog).toContainText('The gate changes');
  await ui.confirm(2);
  await expect(ui.header).toContainText('Closed for maintenance');
  await expect(gate).toContainText('Back at six.');

  await ui.switch('Maintenance').click();
  await ui.publish(3);
  await expect(ui.header).toContainText('The app is open');
  await expect(gate).toBeHidden();

  await ui.field('Required version').fill('99.0.0');
  await ui.publish(4);
  await expect(gate).toContainText('Update required');
});

test('versions stay text, and one that is none stays in its field with the reason', async ({
  project,
}) => {
  const ui = await project.open(FLAT);
  await ui.show('Gate');
  await ui.field('Required version').fill('soon');
  await ui.field('Latest version').fill('1.20');
  await expect(ui.page.getByText('"soon" is no version')).toBeVisible();
  await expect(ui.field('Required version')).toHaveValue('soon');

  await ui.field('Required version').fill('1.10');
  await expect(ui.page.locator('app-gate-preview')).toContainText('Update required');
  await ui.field('With app version').fill('1.11');
  await expect(ui.page.locator('app-gate-preview')).toContainText('Update available');
  await ui.publish(2);
  expect(project.live()['update_policy']).toEqual({ min_version: '1.10', latest_version: '1.20' });
});

test('one platform can be spared from what the draft does to all', async ({ project }) => {
  const ui = await project.open({ update_policy: { min_version: '1.0.0' } });
  await ui.show('Gate');
  await ui.switch('Maintenance').click();
  await ui.field('Required version').fill('2.0.0');
  await expect(ui.page.getByText('closed for maintenance; versions below 2.0.0')).toBeVisible();
  await ui.field('Platform').selectOption('ios');
  await ui.switch('Maintenance').click();
  await ui.field('Required version').fill('1.0.0');
  await ui.review();
  await expect(ui.dialog).toContainText(
    'The app on ios is open; versions below 1.0.0 must update.',
  );
  await ui.confirm(2);
  await expect(ui.header).toContainText('Closed for some users');
});

test('maintenance that is switched on and off again takes its end time with it', async ({
  project,
}) => {
  const ui = await project.open(FLAT);
  await ui.show('Gate');
  await ui.switch('Maintenance').click();
  await ui.page.getByLabel('Open again at').fill('2090-01-01T06:00');
  await expect(ui.page.getByText(/closed for maintenance until 20(89|90)/)).toBeVisible();
  await ui.switch('Maintenance').click();
  await expect(ui.header).toContainText('No changes');
});

test('a message alone does not close an app whose switch has a name but no value', async ({
  project,
}) => {
  const fields = ['maintenance_mode=down', 'maintenance_message=note'];
  const ui = await project.open({ note: 'Soon' }, ...fields.flatMap((f) => ['--policy-field', f]));
  await ui.show('Gate');
  await ui.field('Message').fill('Back at six.');
  await ui.publish(2);
  expect(project.live()).toEqual({ note: 'Back at six.' });
});
