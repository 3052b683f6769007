import { createHash } from 'node:crypto';
import { realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, FLAT, test } from './console-test';

/** Format 1, as the first console wrote it. Never change it. */
const DRAFT = {
  id: '7f0c1c1e-5b0a-4c59-9d57-0a4f5d1f3b11',
  base: { version: 1, hash: '0'.repeat(64) },
  edits: [
    { op: 'set', name: 'size', value: '11' },
    { op: 'unset', name: 'title' },
    {
      op: 'rollout',
      name: 'checkout',
      percentage: 5,
      ramp: [{ at: '2090-01-01T00:00:00.000Z', percentage: 50 }],
    },
    { op: 'maintenance', isOn: true, platform: 'ios' },
    { op: 'require-version', version: '1.10' },
    { op: 'policy', field: 'force_update_message', value: 'Please update.' },
  ],
};
const WITH_DRAFT = {
  size: 11,
  checkout: {
    enabled: true,
    rollout_percentage: 5,
    ramp: [{ at: '2090-01-01T00:00:00.000Z', percentage: 50 }],
  },
  update_policy: {
    platforms: { ios: { maintenance_mode: true } },
    min_version: '1.10',
    force_update_message: 'Please update.',
  },
};
/** No system gives a process this number. */
const ENDED = 2 ** 31 - 1;

const idOfProd = (folder: string): string =>
  createHash('sha256')
    .update(join(realpathSync(folder), 'prod/config.json'))
    .digest('hex')
    .slice(0, 16);

test('a draft outlasts a reload, and a command that is killed and started on another port', async ({
  project,
}) => {
  await project.publish(FLAT);
  const first = await project.start();
  const ui = await project.visit(first);
  await ui.field('size').fill('11');
  await ui.page.reload();
  await expect(ui.field('size')).toHaveValue('11');
  await ui.switch('checkout').click();
  await ui.expectDraft(2);

  // Started before the first has ended, so that its port is another.
  const second = await project.start();
  await first.stop('SIGKILL');
  await ui.page.evaluate(() => dispatchEvent(new Event('focus')));
  await expect(ui.page.getByRole('alert')).toContainText('The command has stopped');
  await project.write('set', 'size', '12');
  await ui.open(second.url);
  await expect(ui.switch('checkout')).toBeChecked();
  await ui.review();
  await ui.button('Replace it with mine').click();
  await ui.confirm(3);
  expect(project.live()).toEqual({ ...FLAT, checkout: true, size: 11 });

  await second.stop();
  await ui.open((await project.start()).url);
  await expect(ui.header).toContainText('No changes');
});

test("a closed tab's draft is offered to the next", async ({ project }) => {
  await project.publish(FLAT);
  const running = await project.start();
  const closed = await project.visit(running);
  await closed.field('size').fill('11');
  await closed.expectDraft(1);
  await closed.page.close();
  const ui = await project.visit(running);
  await ui.button('Continue it here').click();
  await expect(ui.field('size')).toHaveValue('11');
});

test('a draft file of format 1 opens whole, and a damaged or later one is left alone', async ({
  project,
  cli,
  folder,
}) => {
  const drafts = `liveconfig/drafts/${idOfProd(folder)}`;
  const record = { format: 1, savedAt: '2026-01-01T00:00:00.000Z', pid: ENDED, draft: DRAFT };
  const later = JSON.stringify({ ...record, format: 2, draft: { ...DRAFT, id: 'later' } });
  cli.save({
    [`${drafts}/${DRAFT.id}.json`]: record,
    [`${drafts}/later.json`]: later,
    [`${drafts}/cut.json`]: '{"format":1,',
  });
  const ui = await project.open(FLAT);
  await expect(ui.button('Continue it here')).toBeHidden();
  await ui.publish(2);
  expect(project.live()).toEqual(WITH_DRAFT);
  expect(cli.read(`${drafts}/later.json`)).toBe(later);
});

test("a tab's draft of format 1 opens whole, and a damaged or later one is passed over", async ({
  project,
  folder,
}) => {
  const ui = await project.open(FLAT);
  const reloadWith = async (record: string): Promise<void> => {
    await ui.page.evaluate(
      ([key, text]) => sessionStorage.setItem(key, text),
      [`liveconfig-draft:${idOfProd(folder)}`, record],
    );
    await ui.page.reload();
    await expect(ui.field('size')).toBeVisible();
  };
  const drafts = [{}, { edits: [] }, { id: 'a', edits: [null] }];
  const damaged = [{ format: 2, draft: DRAFT }, ...drafts.map((draft) => ({ format: 1, draft }))];
  for (const record of ['{"format":', ...damaged.map((one) => JSON.stringify(one))]) {
    await reloadWith(record);
    await expect(ui.header).toContainText('No changes');
  }
  await reloadWith(JSON.stringify({ format: 1, draft: DRAFT }));
  await ui.publish(2);
  expect(project.live()).toEqual(WITH_DRAFT);
});

test('a review says so when it cannot tell what others have changed', async ({
  project,
  folder,
}) => {
  await project.publish(FLAT);
  const first = await project.start();
  const ui = await project.visit(first);
  await ui.field('size').fill('11');
  await ui.expectDraft(1);
  await first.stop();
  await project.write('set', 'size', '12');
  rmSync(join(folder, 'prod/versions/1'), { recursive: true });
  await ui.open((await project.start()).url);
  await ui.review();
  await expect(ui.dialog).toContainText('clashes cannot be shown');
});

test('a draft stays with its target, even while another is slow to open', async ({ project }) => {
  await project.publish(FLAT, '--to', 'staging');
  const ui = await project.open(FLAT);
  await ui.field('size').fill('11');
  await ui.expectDraft(1);
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  await ui.page.route('**/api/drafts', (route) => released.then(() => route.continue()));
  await ui.field('Target').selectOption('staging');
  await expect(ui.page.getByRole('heading', { level: 1 })).toHaveText('staging');
  await expect(ui.button('Review…')).toBeDisabled();
  release();
  await expect(ui.field('size')).toHaveValue('10');
  await ui.field('Target').selectOption('prod');
  await expect(ui.field('size')).toHaveValue('11');
});
