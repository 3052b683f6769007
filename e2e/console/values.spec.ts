import { DEMO_KEYS, DEMO_TEMPLATE, expect, FLAT, test } from './console-test';

test('a flat file keeps its types through changes, an addition and a removal', async ({
  project,
}) => {
  const ui = await project.open({ ...FLAT, old: 1, limits: { rows: 5 } });
  await ui.switch('checkout').click();
  await ui.field('size').fill('12');
  await ui.field('title').fill('20');
  await ui.openDialog(/^Edit limits: .*rows/);
  await ui.field('limits').fill('{ "rows": 6 }');
  await ui.closeDialog('Done');
  await ui.openDialog('Details of old');
  await ui.closeDialog('Remove');
  await ui.openDialog('Add a value');
  await ui.field('Name').fill('retries');
  await ui.field('Value').fill('3');
  await ui.closeDialog('Add to the draft');
  await expect(ui.page.getByText('1 of 6 values')).toBeVisible();

  await ui.review();
  await expect(ui.dialog).toContainText('This drops 1 name');
  await ui.confirm(2);
  expect(project.live()).toEqual({
    checkout: true,
    size: 12,
    title: '20',
    limits: { rows: 6 },
    retries: 3,
  });
});

test("a value that the app's keys refuse is marked as it is typed, and cannot be published", async ({
  project,
}) => {
  const ui = await project.open(DEMO_TEMPLATE, ...DEMO_KEYS);
  await ui.field('page_size').fill('99');
  await expect(ui.page.getByRole('alert')).toContainText('at most 24');
  await expect(ui.field('page_size')).toHaveAttribute('aria-invalid', 'true');
  await ui.review();
  await expect(ui.dialog).toContainText('at most 24');
  await expect(ui.publishButton).toBeDisabled();
  await ui.closeDialog('Not yet');

  await ui.field('page_size').fill('9');
  await ui.field('theme').selectOption('plum');
  await ui.openDialog(/^Edit banner/);
  await ui.field('banner').fill('{ "title": 1 }');
  await expect(ui.dialog.getByRole('alert')).toContainText('The app would refuse');
  await ui.button('Undo').click();
  await ui.closeDialog('Done');
  await ui.review();
  await expect(ui.changes).toHaveText([/theme.*plum/, /page_size.*9/]);
  await ui.confirm(2);
});

test('a change that is taken back leaves no draft, and a discarded draft can be brought back', async ({
  project,
}) => {
  const ui = await project.open(FLAT);
  await ui.switch('checkout').click();
  await ui.expectDraft(1);
  await ui.switch('checkout').click();
  await expect(ui.header).toContainText('No changes');

  await ui.field('size').fill('11');
  await ui.button('Discard').click();
  await expect(ui.field('size')).toHaveValue('10');
  await ui.button('Bring it back').click();
  await expect(ui.field('size')).toHaveValue('11');
});

test('"Same for everyone" still holds after the value is changed', async ({ project }) => {
  const ui = await project.open(DEMO_TEMPLATE);
  await ui.openDialog('Details of page_size');
  await ui.button('Same for everyone').click();
  await expect(ui.field('page_size under Trade buyers')).toBeHidden();
  await ui.field('page_size').fill('7');
  await ui.closeDialog('Done');
  await ui.review();
  await expect(ui.changes).toHaveText([/6\s*becomes\s*7/, /Trade buyers.*removed/]);
});

test('a value that is given to a condition and removed again does not block the draft', async ({
  project,
}) => {
  const ui = await project.open(DEMO_TEMPLATE);
  await ui.openDialog('Details of page_size');
  await ui.field('page_size').fill('7');
  await ui.field('Another condition').selectOption('Members');
  await ui.button('Give it a value').click();
  await ui.button('Remove the value under Members').click();
  await ui.closeDialog('Done');
  await ui.review();
  await expect(ui.changes).toHaveText([/6\s*becomes\s*7/]);
  await ui.confirm(2);
});

test('a name that is removed and given a value again has lost its conditions', async ({
  project,
}) => {
  const ui = await project.open(DEMO_TEMPLATE);
  await ui.openDialog('Details of page_size');
  await ui.closeDialog('Remove');
  await ui.field('page_size').fill('7');
  await ui.review();
  await expect(ui.changes.filter({ hasText: 'Trade buyers' })).toContainText('removed');
});

test("an empty target starts from the app's defaults", async ({ project }) => {
  const ui = await project.visit(await project.start(DEMO_KEYS));
  await ui.button("Start from the app's defaults").click();
  await ui.expectDraft(7);
  await ui.publish(1);
  expect(project.live()).toEqual({
    theme: 'slate',
    banner: { title: 'Welcome', text: 'Stoneware for every day.' },
    page_size: 3,
    new_checkout: false,
    add_label: 'Add',
    outlet_enabled: false,
    payments_enabled: true,
  });
});

test("a template's own fault shows in its row", async ({ cli, project }) => {
  const size = { defaultValue: { value: '1' }, conditionalValues: { gone: { value: '2' } } };
  cli.save({ 'prod/config.json': { conditions: [], parameters: { size } } });
  const ui = await project.visit(await project.start());
  await expect(ui.page.locator('app-value-row').getByRole('alert')).toContainText('"gone"');
});
