import { Route } from '@playwright/test';
import { DEMO_TEMPLATE, expect, FLAT, test } from './console-test';

test('a new condition gives its value once it has the priority, as "Preview as" explains', async ({
  project,
  cli,
}) => {
  const ui = await project.open(DEMO_TEMPLATE);
  await ui.show('Targeting');
  await ui.openDialog('Add a condition');
  await ui.field('Name').fill('Alps');
  await ui.field('Expression').fill('device.country in [');
  await expect(ui.dialog.getByRole('alert')).toBeVisible();
  await expect(ui.button('Save to the draft')).toBeDisabled();
  await ui.field('Expression').fill("device.country in ['AT']");
  await ui.closeDialog('Save to the draft');
  await ui.show('Values');
  await ui.openDialog('Details of theme');
  await ui.field('Another condition').selectOption('Alps');
  await ui.button('Give it a value').click();
  await ui.field('theme under Alps').fill('plum');
  await ui.closeDialog('Done');

  const member = { signals: { plan: 'member' } };
  await ui.show('Targeting');
  await ui.field('Country').fill('AT');
  await ui.field('More of the context, as JSON').fill(JSON.stringify(member));
  await expect(ui.previewed('theme')).toContainText(/moss.*"Members" applies.*"Alps" is outranked/);
  for (const rank of ['4', '3']) {
    await ui.button('Move Alps up').click();
    await expect(ui.page.locator('.row', { hasText: 'Alps' }).locator('.rank')).toHaveText(rank);
  }
  await expect(ui.previewed('theme')).toContainText(/plum.*"Alps" applies/);

  await ui.publish(2);
  const context = JSON.stringify({ ...member, country: 'AT' });
  const { json } = await cli.run('preview', 'prod/config.json', '--context', context, '--json');
  expect(json.values.theme).toBe('plum');
});

test('a condition that is removed and added again takes a new value', async ({ project }) => {
  const conditions = [{ name: 'Beta', expression: 'percent <= 5' }];
  const size = { defaultValue: { value: '1' }, conditionalValues: { Beta: { value: '2' } } };
  const ui = await project.open({ conditions, parameters: { size } });
  await ui.openDialog('Details of size');
  await ui.field('size under Beta').fill('3');
  await ui.closeDialog('Done');
  await ui.show('Targeting');
  await ui.openDialog('Edit the condition Beta');
  await ui.closeDialog('Remove, with 1 value');
  await ui.openDialog('Add a condition');
  await ui.field('Name').fill('Beta');
  await ui.button('Country').click();
  await ui.closeDialog('Save to the draft');
  await ui.show('Values');
  await ui.openDialog('Details of size');
  await ui.field('Another condition').selectOption('Beta');
  await ui.button('Give it a value').click();
  await expect(ui.field('size under Beta')).toHaveValue('1');
});

for (const [kind, config] of Object.entries({
  'flat file': FLAT,
  template: { parameters: { checkout: { defaultValue: { value: 'false' } } } },
})) {
  test(`a rollout with a ramp is published to a ${kind}, and its switch stops it`, async ({
    project,
  }) => {
    const ui = await project.open(config);
    await ui.openDialog('Details of checkout');
    await ui.field('Percent now').fill('20');
    await ui.button('Raise it later').click();
    await ui.page.getByLabel('Step 1, from').fill('2090-06-01T12:00');
    await ui.field('Percent at 1').fill('10');
    await expect(ui.dialog.getByRole('alert')).toContainText('reaches more users');
    await ui.field('Percent at 1').fill('60');
    await expect(ui.shares('checkout')).toHaveText([
      /(79|80|81)% get\s*false/,
      /(19|20|21)% get\s*true/,
    ]);
    await expect(ui.dialog).toContainText('From percentages alone');
    await ui.closeDialog('Done');
    await ui.publish(2);
    await ui.show('Targeting');
    await expect(ui.page.getByText(/It grows to 60% on .*2090/)).toBeVisible();

    await ui.show('Values');
    await ui.switch('checkout').click();
    await ui.publish(3);
    await ui.openDialog('Details of checkout');
    await expect(ui.shares('checkout')).toHaveText([/100% get\s*false/]);
    expect(JSON.stringify(project.live())).not.toContain('2090');
  });
}

test('an experiment splits its users among the variants', async ({ project }) => {
  const conditions = [{ name: 'All', expression: 'true' }];
  const ui = await project.open({
    conditions,
    parameters: { label: { defaultValue: { value: 'Add' } } },
  });
  await ui.openDialog('Details of label');
  await ui.field('Another condition').selectOption('All');
  await ui.button('Start an experiment').click();
  await ui.field('Variant variant_1').fill('Buy');
  await ui.field('Percent that take part').fill('500');
  await expect(ui.dialog.getByRole('alert')).toContainText('100');
  await ui.field('Percent that take part').fill('50');
  await ui.closeDialog('Done');
  await ui.publish(2);
  await ui.show('Targeting');
  await expect(ui.shares('label')).toHaveText([/7[456]% get\s*Add/, /2[456]% get\s*Buy/]);
});

test('shares rest on the sample users where there are some, and say so', async ({
  project,
  cli,
}) => {
  const plans = ['trade', 'member', 'member', 'member'];
  cli.save({ 'users.json': plans.map((plan, index) => ({ id: `u${index}`, signals: { plan } })) });
  const ui = await project.open(DEMO_TEMPLATE, '--samples', 'users.json');
  await ui.openDialog('Details of theme');
  await expect(ui.shares('theme')).toHaveText([/75% get\s*moss/, /25% get\s*ocean/]);
  await expect(ui.dialog).toContainText('From your 4 sample users');
  await ui.field('theme under Trade buyers').fill('plum');
  await ui.closeDialog('Done');
  await ui.review();
  await expect(ui.dialog).toContainText('25% of users get another value');
});

test('a late answer does not take back what was typed into an experiment', async ({ project }) => {
  const ui = await project.open(DEMO_TEMPLATE);
  await ui.openDialog('Details of add_label');
  const held: Route[] = [];
  await ui.page.route('**/api/view', (route) => void held.push(route));
  await ui.field('Variant bold').fill('Take');
  await ui.field('Percent that take part').fill('50');
  await expect.poll(() => held.length).toBe(1);
  await held[0].continue();
  await expect(ui.shares('add_label').filter({ hasText: 'Take' })).toBeVisible();
  await ui.button('Add a variant').click();
  await expect(ui.field('Variant variant_2')).toHaveValue('Take');
  await expect(ui.field('Percent that take part')).toHaveValue('50');
});
