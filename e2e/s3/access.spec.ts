import { createHash } from 'node:crypto';
import { startCli } from '../support/run-cli';
import { expect, test } from './s3-test';

const NO_KEYS = { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined };

test('missing credentials, wrong ones, a denied write and a dead host each say which, and change nothing', async ({
  site,
  seaweed,
}) => {
  await site.publish({ size: 1 });
  const withEnv = (env: NodeJS.ProcessEnv) => site.set('size', '2', undefined, { env });
  const runs = [
    [await withEnv(NO_KEYS), 'No AWS credentials'],
    [
      await withEnv({ AWS_SECRET_ACCESS_KEY: 'wrong' }),
      'does not accept the credentials from the environment',
    ],
    [
      await withEnv(seaweed.reader),
      /Permission to write .* was denied.*s3:PutObject.\nNothing was published/,
    ],
    [await site.set('size', '2', () => undefined), 'cannot be reached'],
  ] as const;

  for (const [{ status, json, stdout, stderr }, reason] of runs) {
    expect(status).toBe(2);
    expect(json.error).toMatch(reason);
    for (const key of [seaweed.admin, seaweed.reader].flatMap(Object.values)) {
      expect(stdout + stderr).not.toContain(key);
    }
  }
  expect(await site.read()).toEqual({ size: 1 });
  expect(await site.numbers()).toEqual([1]);
});

test('a missing bucket is named, and is not made', async ({ site, seaweed, cli, folder }) => {
  cli.save({ 'config.json': { size: 1 } });
  const args = ['publish', 'config.json', '--to', 's3://misspelt'];
  const { status, stderr } = await startCli(folder, args, [], { env: site.env });

  expect(status).toBe(2);
  expect(stderr).toContain('There is no bucket "misspelt"');
  expect((await seaweed.fetch('misspelt', { method: 'HEAD' })).status).toBe(404);
});

test('an SSO profile signs in through the AWS CLI, and says when to log in', async ({
  site,
  seaweed,
  cli,
  listen,
}) => {
  await site.publish({ size: 1 });
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = seaweed.admin;
  const expiration = Date.now() + 3_600_000;
  const portal = await listen((_, response) => {
    const roleCredentials = { accessKeyId, secretAccessKey, sessionToken: '', expiration };
    response.end(JSON.stringify({ roleCredentials }));
  });
  const profile = `[profile work]
sso_start_url = ${portal}
sso_region = us-east-1
sso_account_id = 111122223333
sso_role_name = OnCall`;
  cli.save({ '.aws/config': profile });
  const env = { ...NO_KEYS, AWS_PROFILE: 'work', AWS_ENDPOINT_URL_SSO: portal };
  const set = () => site.set('size', '2', undefined, { env });
  expect((await set()).json.error).toContain('Run "aws sso login --profile work"');

  const token = { accessToken: 'token', expiresAt: new Date(expiration).toISOString() };
  cli.save({ [`.aws/sso/cache/${createHash('sha1').update(portal).digest('hex')}.json`]: token });
  expect((await set()).json).toMatchObject({ ok: true, version: 2 });
});
