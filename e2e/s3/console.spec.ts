import { mergeTests } from '@playwright/test';
import { expect, FLAT, test as consoleTest } from '../console/console-test';
import { recordAnswers } from '../console/record-answers';
import { test as s3Test } from './s3-test';

const test = mergeTests(consoleTest, s3Test);

test('the console changes a bucket and rolls it back, and no credential reaches the page', async ({
  project,
  site,
  seaweed,
  context,
}) => {
  await site.publish(FLAT);
  const received = await recordAnswers(context);
  const ui = await project.visit(await project.start(['--to', `s3://${site.path}`], site.env));
  await ui.switch('checkout').click();
  await ui.review();
  await site.set('size', '11');
  await ui.publishButton.click();
  await expect(ui.dialog).toContainText('Published by others');
  await ui.confirm(3, 'Open the checkout');
  expect(await site.read()).toEqual({ ...FLAT, checkout: true, size: 11 });

  await ui.show('History');
  await ui.review('Roll back to 1…');
  await ui.confirm(4);
  expect(await site.read()).toEqual(FLAT);
  expect(received()).toContain('Open the checkout');
  for (const key of Object.values(seaweed.admin)) expect(received()).not.toContain(key);
});
