import { mergeTests } from '@playwright/test';
import { refusal } from '../../projects/cli/test-support/firebase-server';
import { sized, test as firebaseTest, TO } from '../../projects/cli/test-support/firebase-test';
import { expect, test as consoleTest } from './console-test';
import { recordAnswers } from './record-answers';

const test = mergeTests(consoleTest, firebaseTest);

test('a Firebase project is changed and rolled back, and no credential reaches the page', async ({
  project,
  firebase,
  context,
}) => {
  const received = await recordAnswers(context);
  const ui = await project.visit(await project.start(TO));
  await ui.field('page_size').fill('30');
  firebase.publish(sized(25));
  await ui.review();
  await ui.button('Replace it with mine').click();

  const denied = refusal(403, 'PERMISSION_DENIED', 'The caller does not have permission');
  firebase.intercept = ({ isWrite }, proceed) => (isWrite ? denied : proceed());
  await ui.publishButton.click();
  await expect(ui.dialog.getByRole('alert')).toContainText(/permission|may not/i);
  firebase.intercept = undefined;
  await ui.confirm(3, 'More rows');
  expect(firebase.templates.at(-1)).toMatchObject(sized(30));

  await ui.show('History');
  await ui.review('Roll back to 1…');
  await ui.confirm(4);
  expect(firebase.templates.at(-1)).toMatchObject(sized(20));

  expect(received()).toContain('More rows');
  expect(firebase.tokens.size).toBeGreaterThan(0);
  for (const secret of [
    ...firebase.tokens,
    firebase.serviceAccount['private_key'].split('\n')[2],
  ]) {
    expect(received()).not.toContain(secret);
  }
});
