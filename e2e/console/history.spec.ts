import { expect, FLAT, test } from './console-test';

test('the history tells who, why and what, and any version can be returned to', async ({
  project,
}) => {
  await project.publish(FLAT);
  await project.write('set', 'size', '11', '-m', 'Fill the row', '--author', 'Ada');
  await project.write('set', 'title', 'Kiln');
  const ui = await project.visit(await project.start());
  await ui.show('History');
  await ui.button('Changes of version 2').click();
  await expect(ui.page.locator('ol > li').nth(1)).toContainText(
    /Fill the row.*by Ada.*size\s*10\s*becomes\s*11/,
  );

  await ui.review('Undo this change…');
  await expect(ui.changes).toHaveText([/title\s*Kiln\s*becomes\s*Shop/]);
  await ui.confirm(4);
  expect(project.live()).toEqual({ ...FLAT, size: 11 });
  await ui.review('Roll back to 1…');
  await ui.confirm(5);
  expect(project.live()).toEqual(FLAT);
  await expect(ui.page.locator('ol > li').first()).toContainText(
    /Version 5\s*live\s*Roll back to version 1/,
  );
});

test('a live file that cannot be read takes no edit, but a rollback', async ({ cli, project }) => {
  await project.publish(FLAT);
  cli.save({ 'prod/config.json': '{ "size": ' });
  const ui = await project.visit(await project.start());
  await expect(ui.page.getByRole('alert')).toContainText('cannot be read');

  await ui.button('Add a value').click();
  await ui.page.getByLabel('Name', { exact: true }).fill('size');
  await ui.button('Add to the draft').click();
  await ui.review();
  await expect(ui.page.getByRole('dialog')).toContainText('cannot be read');
  await expect(ui.publishButton).toBeDisabled();
  await ui.button('Not yet').click();

  await ui.show('History');
  await ui.review('Roll back to 1…');
  await ui.confirm(2);
  expect(project.live()).toEqual(FLAT);
});

test('a publish offers its own way back', async ({ project }) => {
  const ui = await project.open(FLAT);
  await ui.switch('checkout').click();
  await ui.review();
  await ui.publishButton.click();
  await ui.review('Undo…');
  await ui.confirm(3);
  expect(project.live()).toEqual(FLAT);
  await expect(ui.switch('checkout')).not.toBeChecked();
});

test('a promotion publishes what was reviewed, and keeps the draft', async ({ project }) => {
  await project.publish({ checkout: true, size: 10 }, '--to', 'staging');
  const ui = await project.open(FLAT);
  await ui.field('size').fill('11');
  await ui.show('History');
  await ui.review('Promote staging…');
  await expect(ui.dialog).toContainText(/This drops 1 name.*title/);
  await project.write('set', 'checkout', 'false', '--to', 'staging');
  await ui.publishButton.click();
  await expect(ui.dialog.getByRole('alert')).toContainText('Nothing was published');
  await expect(ui.changes).toHaveText([/title/]);
  await ui.confirm(2);
  expect(project.live()).toEqual({ checkout: false, size: 10 });
  await expect(ui.header).toContainText('Promote version 2 of staging');
  await ui.expectDraft(1);
});
