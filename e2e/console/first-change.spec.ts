import { DEMO_KEYS, DEMO_TEMPLATE, expect, test } from './console-test';

test('a flag that is flipped, reviewed and published changes the demo', async ({ project }) => {
  const ui = await project.open(DEMO_TEMPLATE, ...DEMO_KEYS);
  const demo = await project.openDemo();
  const before = project.live();
  await expect(demo.checkout).toContainText('Your bag');

  await ui.switch('payments_enabled').click();
  await ui.review();
  await expect(ui.changes).toHaveText([/payments_enabled\s*true\s*becomes\s*false/]);
  await expect(ui.dialog).toContainText('100% of users');
  await expect(ui.dialog).toContainText('The gate stays as it is');
  expect(project.live()).toEqual(before);

  await ui.confirm(2, 'The provider is down');
  await expect(ui.header).toContainText('by On call: The provider is down');
  await expect(ui.header).toContainText('No changes');
  await expect(demo.checkout).toContainText('Payments are paused');
});
