import { exec, ExecFileException, execFile } from 'node:child_process';
import * as z from 'zod/mini';
import { CommandError, MISUSE } from '../../command';
import { AwsProfile } from './aws-profile';

/** Long enough for a program that asks for a second factor. */
const PROGRAM_TIMEOUT = 60_000;
const EXPIRY_MARGIN = 60_000;

/** Ways to sign in that need AWS's token services, which are left to the AWS CLI. */
const CLI_SETTINGS = ['role_arn', 'sso_session', 'sso_start_url', 'login_session'];
const CLI_VARIABLES = [
  'AWS_WEB_IDENTITY_TOKEN_FILE',
  'AWS_CONTAINER_CREDENTIALS_RELATIVE_URI',
  'AWS_CONTAINER_CREDENTIALS_FULL_URI',
];

export interface AwsCredentials {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
  /** Where they came from, for messages. */
  readonly source: string;
  readonly expiresAt?: number;
}

const programOutput = z.object({
  AccessKeyId: z.string(),
  SecretAccessKey: z.string(),
  SessionToken: z.nullish(z.string()),
  Expiration: z.nullish(z.string()),
});

const missing = (reason: string): CommandError =>
  new CommandError(MISUSE, `No AWS credentials: ${reason}`);

function toCredentials(source: string, parts: (string | null | undefined)[]): AwsCredentials {
  const [accessKeyId, secretAccessKey, sessionToken] = parts.map((part) => part?.trim() ?? '');
  if (!accessKeyId || !secretAccessKey) {
    throw missing(`${source} has no ${accessKeyId ? 'secret access key' : 'access key id'}.`);
  }
  // `fetch` would refuse the header, and quote it.
  if (/[^ -~]/.test(accessKeyId + sessionToken)) {
    throw missing(`a key in ${source} has a line break or another stray character.`);
  }
  return { accessKeyId, secretAccessKey, sessionToken, source };
}

/** Neither stream of a program is ever quoted, since either may hold a secret. */
function fromOutput(source: string, output: string): AwsCredentials {
  let found: z.infer<typeof programOutput>;
  try {
    found = programOutput.parse(JSON.parse(output));
  } catch {
    throw missing(`${source} did not print JSON with an AccessKeyId and a SecretAccessKey.`);
  }
  return {
    ...toCredentials(source, [found.AccessKeyId, found.SecretAccessKey, found.SessionToken]),
    expiresAt: found.Expiration ? Date.parse(found.Expiration) : undefined,
  };
}

function describeEnd({ killed, code, signal }: ExecFileException): string {
  return killed ? 'took over a minute' : `ended with ${signal ?? `exit code ${code}`}`;
}

async function fromProcess(command: string, profile: string): Promise<AwsCredentials> {
  const source = `the credential_process of profile "${profile}"`;
  const output = await new Promise<string>((resolve, reject) => {
    exec(command, { timeout: PROGRAM_TIMEOUT }, (error, stdout) =>
      error
        ? reject(missing(`${source} ${describeEnd(error)}. Run it yourself to see why.`))
        : resolve(stdout),
    ).stdin?.end();
  });
  return fromOutput(source, output);
}

async function fromAwsCli({ name, settings }: AwsProfile): Promise<AwsCredentials> {
  const isProfile = CLI_SETTINGS.some((setting) => settings.has(setting));
  const source = isProfile ? `profile "${name}"` : "this machine's role";
  const choice = isProfile ? ['--profile', name] : [];
  const isInstanceRole = settings.get('credential_source') === 'Ec2InstanceMetadata';
  const env = { AWS_EC2_METADATA_DISABLED: `${!isInstanceRole}`, ...process.env };
  const explain = (error: ExecFileException, stderr: string): string => {
    if (`${error.code}` === 'ENOENT' || /invalid choice/i.test(stderr)) {
      return `${source} needs version 2 of the AWS CLI on PATH. Install it, or set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.`;
    }
    const [command, purpose] = /\bSSO\b/i.test(stderr)
      ? ['sso login', 'to sign in']
      : ['sts get-caller-identity', 'to see why'];
    return `for ${source}, the AWS CLI ${describeEnd(error)}. Run "${['aws', command, ...choice].join(' ')}" ${purpose}.`;
  };
  const output = await new Promise<string>((resolve, reject) => {
    const args = ['configure', 'export-credentials', '--format', 'process', ...choice];
    execFile('aws', args, { env, timeout: PROGRAM_TIMEOUT }, (error, stdout, stderr) =>
      error ? reject(missing(explain(error, stderr))) : resolve(stdout),
    ).stdin?.end();
  });
  return fromOutput(source, output);
}

/** Looks in the order of the AWS CLI, where only a profile chosen by name beats the environment. */
export async function findCredentials(
  profile: AwsProfile,
  isChosen: boolean,
): Promise<AwsCredentials> {
  const { env } = process;
  const { name, settings } = profile;
  const names = ['aws_access_key_id', 'aws_secret_access_key', 'aws_session_token'];
  if (!isChosen && env['AWS_ACCESS_KEY_ID']) {
    const parts = names.map((part) => env[part.toUpperCase()]);
    return toCredentials('the environment', parts);
  }
  if (CLI_SETTINGS.some((setting) => settings.has(setting))) return fromAwsCli(profile);
  if (settings.has('aws_access_key_id')) {
    const parts = names.map((part) => settings.get(part));
    return toCredentials(`profile "${name}"`, parts);
  }
  const command = settings.get('credential_process');
  if (command) return fromProcess(command, name);
  if (isChosen) throw missing(`profile "${name}" has no keys and no way to sign in.`);
  // Anywhere but on EC2, asking for the instance's role is a wait for an address that is not there.
  const mayAskInstance = env['AWS_EC2_METADATA_DISABLED']?.toLowerCase() === 'false';
  if (mayAskInstance || CLI_VARIABLES.some((variable) => env[variable])) return fromAwsCli(profile);
  throw missing(
    `there are none in the environment or in profile "${name}". Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or name a profile with --profile or AWS_PROFILE.`,
  );
}

/** Whether they can sign one more request. A console may stay open for longer than they last. */
export function isFresh({ expiresAt = Infinity }: AwsCredentials): boolean {
  return expiresAt - EXPIRY_MARGIN > Date.now();
}
