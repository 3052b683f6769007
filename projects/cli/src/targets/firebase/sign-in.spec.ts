import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { refusal } from '../../../test-support/firebase-server';
import { expect, test, TO } from '../../../test-support/firebase-test';

const GET = ['get', 'page_size', ...TO];
const SHOWN = { status: 0, stdout: expect.stringContaining('20') };

test("gcloud's default file signs in, with its quota project", async ({ cli, firebase }) => {
  delete process.env['GOOGLE_APPLICATION_CREDENTIALS'];
  const missing = await cli.run(...GET);
  expect(missing).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no Google credential.*login/),
  });
  expect(firebase.calls).toEqual([]);

  const user = { ...firebase.user, quota_project_id: 'billing' };
  cli.save({ 'gcloud/application_default_credentials.json': user });
  expect(await cli.run(...GET)).toMatchObject(SHOWN);
  expect(firebase.calls[0].headers['x-goog-user-project']).toBe('billing');
});

test('another type of credential is left to gcloud', async ({ cli, firebase, folder }) => {
  test.skip(process.platform === 'win32', 'The stand-in for gcloud is a shell script.');
  cli.save({ 'key.json': { type: 'external_account' } });
  process.env['PATH'] = join(folder, 'bin');
  expect(await cli.run(...GET)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs gcloud'),
  });

  cli.save({ 'bin/gcloud': '#!/bin/sh\necho "$2-$3"\n' });
  chmodSync(join(folder, 'bin/gcloud'), 0o755);
  firebase.tokens.add('application-default-print-access-token');
  expect(await cli.run(...GET)).toMatchObject(SHOWN);
});

test('a token that has expired is replaced', async ({ cli, firebase }) => {
  firebase.intercept = ({ isWrite }, proceed) => {
    if (isWrite) {
      firebase.intercept = undefined;
      firebase.tokens.clear();
    }
    return proceed();
  };
  expect(await cli.run('set', 'page_size', '30', '--yes', ...TO)).toMatchObject({ status: 0 });
  expect(firebase.templates).toHaveLength(2);
});

test('a credential that does not work is named and never printed', async ({ cli, firebase }) => {
  const fails = async (words: string) => {
    const { status, stdout, stderr } = await cli.run(...GET);
    expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
    expect(stdout + stderr).not.toContain('secret');
  };
  for (const [content, words] of [
    ['secret', 'is not JSON'],
    [{ ...firebase.serviceAccount, private_key: 'secret' }, 'damaged "private_key"'],
    [{ ...firebase.user, refresh_token: 'secret-revoked' }, 'was refused (invalid_grant)'],
  ] as const) {
    cli.save({ 'key.json': content });
    await fails(words);
  }
  process.env['GOOGLE_APPLICATION_CREDENTIALS'] = '{ "private_key": "secret" }';
  await fails('no Google credential');

  process.env['CLOUDSDK_AUTH_ACCESS_TOKEN'] = 'secret\ntoken';
  await fails('gave no access token');
  process.env['CLOUDSDK_AUTH_ACCESS_TOKEN'] = 'secret-token';
  firebase.intercept = ({ headers }) =>
    refusal(401, 'UNAUTHENTICATED', `${headers.authorization}?`);
  await fails('did not accept the credential');
  expect(firebase.calls.map(({ headers }) => headers.authorization)).toEqual([
    'Bearer secret-token',
  ]);
});
