import { ConsolePage } from './console-page';
import { DEMO_TEMPLATE, expect, FLAT, test as base } from './console-test';

const LIVE = { ...FLAT, update_policy: { min_version: '1.0.0' } };

const test = base.extend<{ pair: readonly ConsolePage[] }>({
  async pair({ project }, use) {
    await project.publish(LIVE);
    await use(await Promise.all([1, 2].map(async () => project.visit(await project.start()))));
  },
});

test('changes of different names are both kept, and the same change is no clash', async ({
  project,
  pair: [mine, theirs],
}) => {
  await mine.field('size').fill('11');
  await theirs.field('title').fill('Kiln');
  for (const ui of [mine, theirs]) await ui.switch('checkout').click();
  await theirs.publish(2);
  await mine.review();
  await expect(mine.changes).toHaveText([/size/]);
  await expect(mine.dialog).toContainText(/Published by others.*Kiln/);
  await mine.confirm(3);
  expect(project.live()).toEqual({ ...LIVE, checkout: true, size: 11, title: 'Kiln' });
});

test('each clash has to be resolved, either way', async ({ project, pair: [mine, theirs] }) => {
  await mine.field('size').fill('11');
  await mine.field('title').fill('Mine');
  await theirs.field('size').fill('12');
  await theirs.field('title').fill('Theirs');
  await theirs.publish(2);
  await mine.review();
  const clashes = mine.dialog.locator('.clash');
  await expect(clashes).toHaveText([/size too.*12/, /title too.*Theirs/]);
  await clashes.first().getByRole('button', { name: 'Replace it with mine' }).click();
  await expect(clashes).toHaveCount(1);
  await expect(mine.publishButton).toBeDisabled();
  await mine.button('Keep theirs').click();
  await expect(mine.changes).toHaveText([/size\s*12\s*becomes\s*11/]);
  await mine.confirm(3);
  expect(project.live()).toEqual({ ...LIVE, size: 11, title: 'Theirs' });
});

test('a publish between review and publish is not overwritten, even after a choice', async ({
  project,
}) => {
  const ui = await project.open(FLAT);
  await ui.field('size').fill('11');
  await project.write('set', 'size', '12');
  await ui.review();
  await ui.button('Replace it with mine').click();
  await project.write('set', 'size', '13');
  await ui.publishButton.click();
  await expect(ui.dialog.getByRole('alert')).toContainText('Nothing was published');
  await expect(ui.dialog.locator('.clash')).toContainText('13');
  await expect(ui.publishButton).toBeDisabled();
  expect(project.live()).toEqual({ ...FLAT, size: 13 });

  await ui.button('Replace it with mine').click();
  await project.write('set', 'title', 'Kiln');
  await ui.publishButton.click();
  await expect(ui.dialog).toContainText('Kiln');
  await ui.confirm(5);
  expect(project.live()).toEqual({ ...FLAT, size: 11, title: 'Kiln' });
});

test('keeping their version does not drop my maintenance', async ({ project }) => {
  const ui = await project.open(LIVE);
  await ui.show('Gate');
  await ui.switch('Maintenance').click();
  await ui.field('Required version').fill('2.0.0');
  await project.write('require-version', '3.0.0');
  await ui.review();
  await ui.button('Keep theirs').click();
  await expect(ui.changes).toHaveText([/maintenance_mode/]);
  await ui.confirm(3);
  expect(project.live()['update_policy']).toEqual({ min_version: '3.0.0', maintenance_mode: true });
});

test('edits that rest on a condition that is gone can be given up, and the rest is kept', async ({
  project,
}) => {
  const size = { defaultValue: { value: '1' } };
  const conditions = ['A', 'B'].map((name) => ({ name, expression: 'true' }));
  const ui = await project.open({ conditions, parameters: { size } });
  await ui.openDialog('Details of size');
  await ui.field('size').fill('2');
  await ui.field('Another condition').selectOption('B');
  await ui.button('Give it a value').click();
  await ui.closeDialog('Done');
  await ui.show('Targeting');
  await ui.button('Move B up').click();
  await project.publish({ conditions: conditions.slice(0, 1), parameters: { size } });
  await ui.review();
  for (const left of [2, 1]) {
    await expect(ui.button('Keep theirs')).toHaveCount(left);
    await ui.button('Keep theirs').first().click();
  }
  await expect(ui.changes).toHaveText([/size\s*1\s*becomes\s*2/]);
  await ui.confirm(3);
});

test("a change under one condition does not clash with another's", async ({ project }) => {
  const ui = await project.open(DEMO_TEMPLATE);
  await ui.field('theme').fill('plum');
  await project.write('set', 'theme', 'slate', '--condition', 'Members');
  await ui.publish(3);
  expect(project.live()['parameters']).toMatchObject({
    theme: { defaultValue: { value: 'plum' }, conditionalValues: { Members: { value: 'slate' } } },
  });
});
