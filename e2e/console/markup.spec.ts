import { expect, test } from './console-test';

const markup = (word: string): string => `<img src=x class=planted><u class=planted>${word}</u>`;

test('markup in values, names, conditions, authors and reasons stays text', async ({ project }) => {
  const [name, value, condition, group] = ['name', 'value', 'condition', 'group'].map(markup);
  const parameter = {
    description: markup('description'),
    defaultValue: { value },
    conditionalValues: { [condition]: { value: markup('branch') } },
  };
  await project.publish(
    {
      conditions: [{ name: condition, expression: `app.id == '${markup('expression')}'` }],
      parameterGroups: { [group]: { parameters: { [name]: parameter } } },
    },
    ...['--author', markup('author'), '-m', markup('reason')],
  );
  const ui = await project.visit(await project.start());
  const expectText = async (place: string, ...words: string[]): Promise<void> => {
    for (const word of words) await expect(ui.page.locator(place)).toContainText(markup(word));
    await expect(ui.page.locator('.planted')).toHaveCount(0);
  };

  await expectText('header', 'author', 'reason');
  await expectText('main', 'name', 'group', 'description');
  await ui.openDialog(`Details of ${name}`);
  await expectText('mat-dialog-container', 'name', 'value', 'condition', 'expression');
  await ui.field(name).fill(markup('typed'));
  await ui.closeDialog('Done');
  await ui.show('Targeting');
  await expectText('main', 'condition', 'expression', 'typed');
  await ui.show('Gate');
  await ui.switch('Maintenance').click();
  await ui.field('Title').fill(markup('title'));
  await ui.field('Message').fill(markup('message'));
  await expectText('app-gate-preview', 'title', 'message');
  await ui.review();
  await expectText('mat-dialog-container', 'name', 'value', 'typed', 'message');
  await ui.confirm(2, markup('why'));
  await ui.show('History');
  await expectText('main', 'author', 'reason', 'why', 'typed');
});
