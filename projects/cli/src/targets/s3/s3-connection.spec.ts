import { IncomingHttpHeaders, ServerResponse } from 'node:http';
import { CliRun, startCli } from '../../../../../e2e/support/run-cli';
import { awsEnvironment } from '../../../test-support/aws-user';
import { test as base, expect } from '../../../test-support/cli-test';

const KEYS = {
  AWS_ACCESS_KEY_ID: 'ENV',
  AWS_SECRET_ACCESS_KEY: 'hush',
  AWS_SESSION_TOKEN: 'hush-token',
};
const keysOf = (id: string): string => `aws_access_key_id = ${id}\naws_secret_access_key = hush\n`;

/** A server that plays an empty bucket, or gives the answers of AWS that SeaweedFS never gives. */
interface Bucket {
  readonly origin: string;
  readonly requests: IncomingHttpHeaders[];
  /** Answers in the bucket's place, unless it returns nothing. */
  answer?: (response: ServerResponse, headers: IncomingHttpHeaders) => unknown;
  /** Runs `versions`, which ends with 2 and may print no secret. Resolves to its message. */
  ask(env: NodeJS.ProcessEnv, ...args: string[]): Promise<string>;
  /** The key and the region with which `versions` signs. */
  signer(env: NodeJS.ProcessEnv, ...args: string[]): Promise<string>;
}

const test = base.extend<{ bucket: Bucket }>({
  async bucket({ folder, listen }, use) {
    const origin = await listen(({ method, headers }, response) => {
      bucket.requests.push(headers);
      if (bucket.answer?.(response, headers)) return;
      if (method === 'HEAD') response.writeHead(404).end();
      else if (response.req.url?.includes('?'))
        response.end('<ListBucketResult></ListBucketResult>');
      else response.writeHead(404).end('<Error><Code>NoSuchKey</Code></Error>');
    });
    const bucket: Bucket = {
      origin,
      requests: [],
      async ask(given, ...args) {
        const env = { ...awsEnvironment(folder, origin), ...given };
        const run: CliRun = await startCli(folder, ['versions', '--to', 's3://site', ...args], [], {
          env,
        });
        expect(run.status, run.stderr).toBe(2);
        expect(run.stdout + run.stderr).not.toContain('hush');
        return run.stderr;
      },
      async signer(env, ...args) {
        expect(await bucket.ask(env, ...args)).toContain('Nothing has been published');
        const scope = /Credential=(\w+)\/\d+\/([\w-]+)/.exec(
          bucket.requests.at(-1)?.authorization ?? '',
        );
        return `${scope?.[1]} ${scope?.[2]}`;
      },
    };
    await use(bucket);
  },
});

test('keys and the region are found in the order of the AWS CLI', async ({ bucket, cli }) => {
  cli.save({
    '.aws/credentials': `[default]\r\n${keysOf('DEFAULT')}\n# A note\n[work]\n${keysOf('WORK')}`,
    '.aws/config': `[profile work]\n${keysOf('OLD')}s3 =\n  region = nested\nregion=eu-west-1`,
    other: `[default]\n${keysOf('OTHER')}`,
  });
  expect(await bucket.signer({})).toBe('DEFAULT us-east-1');
  expect(await bucket.signer({ AWS_SHARED_CREDENTIALS_FILE: 'other' })).toBe('OTHER us-east-1');
  expect(await bucket.signer({ AWS_PROFILE: 'work' })).toBe('WORK eu-west-1');
  expect(await bucket.signer({ ...KEYS, AWS_PROFILE: 'work', AWS_REGION: 'auto' })).toBe(
    'ENV auto',
  );
  expect(bucket.requests.at(-1)?.['x-amz-security-token']).toBe('hush-token');
  expect(await bucket.signer(KEYS, '--profile', 'work', '--region', 'auto')).toBe('WORK auto');
});

test("S3's own endpoint comes before the common one, in the environment and in a profile", async ({
  bucket,
  cli,
}) => {
  const { origin } = bucket;
  const env = { ...KEYS, AWS_ENDPOINT_URL: 'wrong', AWS_ENDPOINT_URL_S3: origin };
  expect(await bucket.signer(env)).toBe('ENV us-east-1');
  cli.save({
    '.aws/config': `[default]\nendpoint_url = wrong\nservices = own\n[services own]\ns3 =\n  endpoint_url = ${origin}`,
  });
  expect(await bucket.signer({ ...KEYS, AWS_ENDPOINT_URL: undefined })).toBe('ENV us-east-1');
  const withPassword = origin.replace('//', '//me:hush@');
  expect(await bucket.ask(KEYS, '--endpoint', withPassword)).toContain('with no password');
});

test('a credential_process runs once, and nothing that it prints is shown', async ({
  bucket,
  cli,
}) => {
  const output = { Version: 1, AccessKeyId: 'PROCESS', SecretAccessKey: 'hush' };
  cli.save({
    '.aws/config': `[default]\ncredential_process = "${process.execPath}" give.cjs`,
    'give.cjs': `require('fs').appendFileSync('runs', 'x'); console.log('${JSON.stringify(output)}')`,
  });
  expect(await bucket.signer({})).toBe('PROCESS us-east-1');
  expect(cli.read('runs')).toBe('x');
  cli.save({ 'give.cjs': `console.log('hush')` });
  expect(await bucket.ask({})).toContain('did not print JSON');
  cli.save({ 'give.cjs': `console.error('hush'); process.exit(3)` });
  expect(await bucket.ask({})).toContain('ended with exit code 3');
});

test('without usable credentials the command says why, and sends nothing', async ({
  bucket,
  cli,
}) => {
  cli.save({ '.aws/config': '[profile work]\nsso_session = corp\n[profile bare]\nregion = auto' });
  expect(await bucket.ask({})).toContain('No AWS credentials: there are none');
  expect(await bucket.ask({ AWS_ACCESS_KEY_ID: 'ENV' })).toContain('no secret access key');
  expect(await bucket.ask({ ...KEYS, AWS_SESSION_TOKEN: 'hush\nhush' })).toContain('line break');
  expect(await bucket.ask({ AWS_PROFILE: 'wrok' })).toContain('Did you mean "work"?');
  expect(await bucket.ask(KEYS, '--profile', 'bare')).toContain('has no keys');
  expect(await bucket.ask({ AWS_PROFILE: 'work' })).toContain('needs version 2 of the AWS CLI');
  expect(bucket.requests).toEqual([]);
});

test("a wrong region is named with the right one, and with none given the bucket's is used", async ({
  bucket,
}) => {
  bucket.answer = (response, { authorization }) =>
    !authorization?.includes('/eu-north-1/') &&
    response.writeHead(301, { 'x-amz-bucket-region': 'eu-north-1' }).end();
  expect(await bucket.ask(KEYS, '--region', 'us-west-2')).toContain(
    'is in the region eu-north-1, not us-west-2',
  );
  expect(await bucket.signer(KEYS)).toBe('ENV eu-north-1');
});

for (const [status, code, message] of [
  [400, 'ExpiredToken', 'have expired'],
  [403, 'RequestTimeTooSkewed', 'clock is wrong'],
  [403, 'AccessDenied', 'Permission to read s3://site/config.json was denied'],
  [503, 'SlowDown', 'answered 503 (SlowDown)'],
  [200, '', 'Check that the endpoint is an S3 server'],
] as const) {
  test(`an answer of ${status} ${code} is explained, and not quoted`, async ({ bucket }) => {
    bucket.answer = (response) =>
      response
        .writeHead(status)
        .end(`<Error><Code>${code}</Code><Message>hush-token</Message></Error>`);
    expect(await bucket.ask(KEYS)).toContain(message);
  });
}

test('a host that never answers is given up on after one try', async ({ bucket }) => {
  bucket.answer = () => true;
  expect(await bucket.ask(KEYS)).toContain('cannot be reached (no answer in 10 s)');
  expect(bucket.requests).toHaveLength(1);
});
